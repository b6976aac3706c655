export type { Caller, Person } from './access/caller.ts';
export { listingOf, type Listing, type Page } from './access/pages.ts';
export { withIdempotencyKey } from './access/receipts.ts';
export { checkRole } from './access/write.ts';
export { findPerson } from './accounts/people.ts';
export { changePassword, updateProfile } from './accounts/profile.ts';
export { logOut, type Session } from './accounts/sign-in.ts';
export { createApiToken, listApiTokens, revokeApiToken, type ApiToken } from './accounts/tokens.ts';
export { countUnread, isOnlyReply, listInbox, listMentions, markMentionsRead } from './annotations/mentions.ts';
export { elementDiffSince, findAnnotation, listReplies, listRevisions, listThreads } from './annotations/read.ts';
export { annotate, editAnnotation, replyToAnnotation, resolveAnnotation } from './annotations/write.ts';
export { AUDIT_ACTIONS, type AuditAction } from './audit/actions.ts';
export { listChanges, type AuditChange } from './audit/changes.ts';
export { listAuditEvents, streamAuditEvents, type AuditFilter } from './audit/read.ts';
export { HASHED_FIELDS } from './audit/record.ts';
export { verifyAudit, type AuditHead, type AuditVerification } from './audit/verify.ts';
export { ConflictError, ForbiddenError, LimitError, NotFoundError, required, RunFailure } from './errors.ts';
export type {
  Annotation,
  AuditEvent,
  Branch,
  Invitation,
  Member,
  Mention,
  Scenario,
  Tag,
  Team,
} from './generated/client.ts';
export { followPresence, listPresentUsers } from './live/presence.ts';
export {
  followAnnotations,
  followAuditEvents,
  followInbox,
  followRun,
  followRuns,
  followVersions,
} from './live/subscriptions.ts';
export { openStore, type Store } from './open.ts';
export { isUnavailable } from './outage.ts';
export type { Course, PeriodSpan } from './results/course.ts';
export {
  COURSE,
  LIVE_BUSES,
  readResult,
  readResultOutline,
  type ClearingOutline,
  type ResultOutline,
} from './results/read.ts';
export { cancelRun } from './runs/finish.ts';
export { findRun, listPoints, listRuns, type Run } from './runs/read.ts';
export { repeatRun, startRun } from './runs/start.ts';
export { archiveScenario } from './scenarios/archive.ts';
export { createScenario, forkScenario, importScenario } from './scenarios/create.ts';
export { EXAMPLES } from './scenarios/examples.ts';
export { findScenario, listBranches, listScenarios, listTags, MAIN_BRANCH, requireScenario } from './scenarios/read.ts';
export { createBranch, createTag, deleteBranch, deleteTag } from './scenarios/references.ts';
export {
  acceptInvitation,
  createInvitation,
  listInvitations,
  obstacleTo,
  revokeInvitation,
} from './teams/invitations.ts';
export {
  addMember,
  changeMemberRole,
  findRole,
  leaveTeam,
  listFormerMembers,
  listMembers,
  removeMember,
} from './teams/members.ts';
export { createTeam, findTeam, listTeams, renameTeam } from './teams/teams.ts';
export { isStorable, parseElementKey, type ElementReference } from './text.ts';
export { countChanges, diffSharing } from './versions/recipes.ts';
export { blame, blameValue, type FieldBlame } from './versions/blame.ts';
export { commit, restoreVersion } from './versions/commit.ts';
export { merge, previewMerge } from './versions/merge.ts';
export {
  findVersion,
  findVersionByNumber,
  listAncestors,
  listVersions,
  moneyUnitOf,
  readDifference,
  readNetwork,
  requireVersion,
  type Version,
} from './versions/read.ts';
export { findSavedVersion } from './versions/saved.ts';
export { isOutdated, successorOf, type Successor } from './versions/successor.ts';
export { formerKeys, laterIds } from './versions/renames.ts';
