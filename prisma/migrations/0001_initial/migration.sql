CREATE TYPE "CredentialKind" AS ENUM ('SESSION', 'TOKEN');
CREATE TYPE "Role" AS ENUM ('VIEWER', 'EDITOR', 'ADMIN');
CREATE TYPE "RunState" AS ENUM ('QUEUED', 'RUNNING', 'DONE', 'FAILED', 'CANCELLED');

CREATE TABLE "User" (
  "id" TEXT NOT NULL,
  "email" TEXT NOT NULL,
  "name" TEXT NOT NULL,
  "passwordHash" TEXT,
  "vouched" BOOLEAN NOT NULL DEFAULT false,
  "createdAt" TIMESTAMP(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
  CONSTRAINT "User_pkey" PRIMARY KEY ("id")
);
CREATE UNIQUE INDEX "User_email_key" ON "User" ("email");

CREATE TABLE "Credential" (
  "id" TEXT NOT NULL,
  "userId" TEXT NOT NULL,
  "kind" "CredentialKind" NOT NULL,
  "secretHash" TEXT NOT NULL,
  "name" TEXT NOT NULL,
  "hint" TEXT NOT NULL,
  "readOnly" BOOLEAN NOT NULL,
  "createdAt" TIMESTAMP(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
  "expiresAt" TIMESTAMP(3),
  "lastUsedAt" TIMESTAMP(3),
  CONSTRAINT "Credential_pkey" PRIMARY KEY ("id")
);
CREATE UNIQUE INDEX "Credential_secretHash_key" ON "Credential" ("secretHash");
CREATE INDEX "Credential_userId_idx" ON "Credential" ("userId");

CREATE TABLE "Attempt" (
  "key" TEXT NOT NULL,
  "count" INTEGER NOT NULL,
  "resetsAt" TIMESTAMP(3) NOT NULL,
  CONSTRAINT "Attempt_pkey" PRIMARY KEY ("key")
);
CREATE INDEX "Attempt_resetsAt_idx" ON "Attempt" ("resetsAt");

CREATE TABLE "Team" (
  "id" TEXT NOT NULL,
  "name" TEXT NOT NULL,
  "createdAt" TIMESTAMP(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
  "auditSequence" INTEGER NOT NULL DEFAULT 0,
  "auditHash" TEXT NOT NULL,
  CONSTRAINT "Team_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "Member" (
  "id" TEXT NOT NULL,
  "teamId" TEXT NOT NULL,
  "userId" TEXT NOT NULL,
  "role" "Role" NOT NULL,
  "invitedById" TEXT,
  "joinedAt" TIMESTAMP(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
  CONSTRAINT "Member_pkey" PRIMARY KEY ("id")
);
CREATE UNIQUE INDEX "Member_teamId_userId_key" ON "Member" ("teamId", "userId");
CREATE INDEX "Member_userId_idx" ON "Member" ("userId");

CREATE TABLE "Invitation" (
  "id" TEXT NOT NULL,
  "teamId" TEXT NOT NULL,
  "secretHash" TEXT NOT NULL,
  "role" "Role" NOT NULL,
  "email" TEXT,
  "createdById" TEXT NOT NULL,
  "createdAt" TIMESTAMP(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
  "expiresAt" TIMESTAMP(3) NOT NULL,
  CONSTRAINT "Invitation_pkey" PRIMARY KEY ("id")
);
CREATE UNIQUE INDEX "Invitation_secretHash_key" ON "Invitation" ("secretHash");
CREATE INDEX "Invitation_teamId_idx" ON "Invitation" ("teamId");

CREATE TABLE "Blob" (
  "teamId" TEXT NOT NULL,
  "hash" TEXT NOT NULL,
  "text" TEXT NOT NULL,
  CONSTRAINT "Blob_pkey" PRIMARY KEY ("teamId", "hash")
);

CREATE TABLE "Scenario" (
  "id" TEXT NOT NULL,
  "teamId" TEXT NOT NULL,
  "name" TEXT NOT NULL,
  "importWarnings" TEXT[],
  "forkedFromId" TEXT,
  "laneLengths" INTEGER[],
  "createdAt" TIMESTAMP(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
  "updatedAt" TIMESTAMP(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
  "archivedAt" TIMESTAMP(3),
  CONSTRAINT "Scenario_pkey" PRIMARY KEY ("id")
);
CREATE INDEX "Scenario_teamId_updatedAt_idx" ON "Scenario" ("teamId", "updatedAt");

CREATE TABLE "Version" (
  "id" TEXT NOT NULL,
  "teamId" TEXT NOT NULL,
  "scenarioId" TEXT NOT NULL,
  "number" INTEGER NOT NULL,
  "parentIds" TEXT[],
  "authorId" TEXT NOT NULL,
  "message" TEXT NOT NULL,
  "branchName" TEXT NOT NULL,
  "createdAt" TIMESTAMP(3) NOT NULL,
  "contentHash" TEXT NOT NULL,
  "hash" TEXT NOT NULL,
  "added" INTEGER NOT NULL,
  "removed" INTEGER NOT NULL,
  "changed" INTEGER NOT NULL,
  "touched" JSONB NOT NULL,
  "lane" INTEGER NOT NULL,
  "step" INTEGER NOT NULL,
  "reach" INTEGER[],
  "idempotencyKey" TEXT,
  "requestHash" TEXT,
  CONSTRAINT "Version_pkey" PRIMARY KEY ("id")
);
CREATE UNIQUE INDEX "Version_scenarioId_number_key" ON "Version" ("scenarioId", "number");
CREATE UNIQUE INDEX "Version_scenarioId_authorId_idempotencyKey_key" ON "Version" ("scenarioId", "authorId", "idempotencyKey");

CREATE TABLE "Branch" (
  "id" TEXT NOT NULL,
  "teamId" TEXT NOT NULL,
  "scenarioId" TEXT NOT NULL,
  "name" TEXT NOT NULL,
  "headId" TEXT NOT NULL,
  CONSTRAINT "Branch_pkey" PRIMARY KEY ("id")
);
CREATE UNIQUE INDEX "Branch_scenarioId_name_key" ON "Branch" ("scenarioId", "name");

CREATE TABLE "Tag" (
  "id" TEXT NOT NULL,
  "teamId" TEXT NOT NULL,
  "scenarioId" TEXT NOT NULL,
  "name" TEXT NOT NULL,
  "versionId" TEXT NOT NULL,
  "createdAt" TIMESTAMP(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
  CONSTRAINT "Tag_pkey" PRIMARY KEY ("id")
);
CREATE UNIQUE INDEX "Tag_scenarioId_name_key" ON "Tag" ("scenarioId", "name");

CREATE TABLE "Run" (
  "id" TEXT NOT NULL,
  "serial" SERIAL NOT NULL,
  "teamId" TEXT NOT NULL,
  "scenarioId" TEXT NOT NULL,
  "versionId" TEXT NOT NULL,
  "authorId" TEXT NOT NULL,
  "kind" TEXT NOT NULL,
  "request" JSONB NOT NULL,
  "inputHash" TEXT NOT NULL,
  "studyId" TEXT,
  "point" JSONB,
  "state" "RunState" NOT NULL DEFAULT 'QUEUED',
  "jobId" TEXT,
  "progress" JSONB NOT NULL DEFAULT '[]',
  "summary" JSONB,
  "resultHash" TEXT,
  "failure" TEXT,
  "solverRelease" TEXT,
  "reusable" BOOLEAN NOT NULL DEFAULT false,
  "reusedFromId" TEXT,
  "createdAt" TIMESTAMP(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
  "startedAt" TIMESTAMP(3),
  "finishedAt" TIMESTAMP(3),
  CONSTRAINT "Run_pkey" PRIMARY KEY ("id")
);
CREATE INDEX "Run_scenarioId_serial_idx" ON "Run" ("scenarioId", "serial");
CREATE INDEX "Run_versionId_serial_idx" ON "Run" ("versionId", "serial");
CREATE INDEX "Run_studyId_serial_idx" ON "Run" ("studyId", "serial");
CREATE INDEX "Run_teamId_inputHash_idx" ON "Run" ("teamId", "inputHash");
CREATE INDEX "Run_state_authorId_idx" ON "Run" ("state", "authorId");

CREATE TABLE "Annotation" (
  "id" TEXT NOT NULL,
  "serial" SERIAL NOT NULL,
  "teamId" TEXT NOT NULL,
  "scenarioId" TEXT NOT NULL,
  "versionId" TEXT,
  "runId" TEXT,
  "threadId" TEXT,
  "element" TEXT,
  "baseVersionId" TEXT NOT NULL,
  "authorId" TEXT NOT NULL,
  "body" TEXT NOT NULL,
  "createdAt" TIMESTAMP(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
  "editedAt" TIMESTAMP(3),
  "resolvedAt" TIMESTAMP(3),
  "resolvedById" TEXT,
  CONSTRAINT "Annotation_pkey" PRIMARY KEY ("id")
);
CREATE INDEX "Annotation_scenarioId_serial_idx" ON "Annotation" ("scenarioId", "serial");
CREATE INDEX "Annotation_versionId_serial_idx" ON "Annotation" ("versionId", "serial");
CREATE INDEX "Annotation_runId_serial_idx" ON "Annotation" ("runId", "serial");
CREATE INDEX "Annotation_threadId_serial_idx" ON "Annotation" ("threadId", "serial");

CREATE TABLE "AnnotationRevision" (
  "serial" SERIAL NOT NULL,
  "annotationId" TEXT NOT NULL,
  "body" TEXT NOT NULL,
  "writtenAt" TIMESTAMP(3) NOT NULL,
  CONSTRAINT "AnnotationRevision_pkey" PRIMARY KEY ("serial")
);
CREATE INDEX "AnnotationRevision_annotationId_idx" ON "AnnotationRevision" ("annotationId");

CREATE TABLE "Mention" (
  "id" TEXT NOT NULL,
  "serial" SERIAL NOT NULL,
  "teamId" TEXT NOT NULL,
  "annotationId" TEXT NOT NULL,
  "userId" TEXT NOT NULL,
  "createdAt" TIMESTAMP(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
  "readAt" TIMESTAMP(3),
  CONSTRAINT "Mention_pkey" PRIMARY KEY ("id")
);
CREATE UNIQUE INDEX "Mention_annotationId_userId_key" ON "Mention" ("annotationId", "userId");
CREATE INDEX "Mention_userId_serial_idx" ON "Mention" ("userId", "serial");

CREATE TABLE "Presence" (
  "id" TEXT NOT NULL,
  "scenarioId" TEXT NOT NULL,
  "userId" TEXT NOT NULL,
  "expiresAt" TIMESTAMP(3) NOT NULL,
  CONSTRAINT "Presence_pkey" PRIMARY KEY ("id")
);
CREATE INDEX "Presence_scenarioId_idx" ON "Presence" ("scenarioId");

CREATE TABLE "AuditEvent" (
  "id" TEXT NOT NULL,
  "teamId" TEXT NOT NULL,
  "sequence" INTEGER NOT NULL,
  "action" TEXT NOT NULL,
  "actorId" TEXT,
  "actorEmail" TEXT,
  "createdAt" TIMESTAMP(3) NOT NULL,
  "summary" TEXT NOT NULL,
  "details" JSONB NOT NULL,
  "seals" JSONB NOT NULL,
  "elements" TEXT[],
  "scenarioId" TEXT,
  "versionId" TEXT,
  "runId" TEXT,
  "annotationId" TEXT,
  "previousHash" TEXT NOT NULL,
  "hash" TEXT NOT NULL,
  CONSTRAINT "AuditEvent_pkey" PRIMARY KEY ("id")
);
CREATE UNIQUE INDEX "AuditEvent_teamId_sequence_key" ON "AuditEvent" ("teamId", "sequence");
CREATE INDEX "AuditEvent_scenarioId_sequence_idx" ON "AuditEvent" ("scenarioId", "sequence");

ALTER TABLE "Credential" ADD CONSTRAINT "Credential_userId_fkey" FOREIGN KEY ("userId") REFERENCES "User" ("id") ON DELETE RESTRICT ON UPDATE CASCADE;
ALTER TABLE "Member" ADD CONSTRAINT "Member_teamId_fkey" FOREIGN KEY ("teamId") REFERENCES "Team" ("id") ON DELETE RESTRICT ON UPDATE CASCADE;
ALTER TABLE "Member" ADD CONSTRAINT "Member_userId_fkey" FOREIGN KEY ("userId") REFERENCES "User" ("id") ON DELETE RESTRICT ON UPDATE CASCADE;
ALTER TABLE "Invitation" ADD CONSTRAINT "Invitation_teamId_fkey" FOREIGN KEY ("teamId") REFERENCES "Team" ("id") ON DELETE RESTRICT ON UPDATE CASCADE;
ALTER TABLE "Invitation" ADD CONSTRAINT "Invitation_createdById_fkey" FOREIGN KEY ("createdById") REFERENCES "User" ("id") ON DELETE RESTRICT ON UPDATE CASCADE;
ALTER TABLE "Blob" ADD CONSTRAINT "Blob_teamId_fkey" FOREIGN KEY ("teamId") REFERENCES "Team" ("id") ON DELETE RESTRICT ON UPDATE CASCADE;
ALTER TABLE "Scenario" ADD CONSTRAINT "Scenario_teamId_fkey" FOREIGN KEY ("teamId") REFERENCES "Team" ("id") ON DELETE RESTRICT ON UPDATE CASCADE;
ALTER TABLE "Version" ADD CONSTRAINT "Version_teamId_fkey" FOREIGN KEY ("teamId") REFERENCES "Team" ("id") ON DELETE RESTRICT ON UPDATE CASCADE;
ALTER TABLE "Version" ADD CONSTRAINT "Version_scenarioId_fkey" FOREIGN KEY ("scenarioId") REFERENCES "Scenario" ("id") ON DELETE RESTRICT ON UPDATE CASCADE;
ALTER TABLE "Version" ADD CONSTRAINT "Version_authorId_fkey" FOREIGN KEY ("authorId") REFERENCES "User" ("id") ON DELETE RESTRICT ON UPDATE CASCADE;
ALTER TABLE "Branch" ADD CONSTRAINT "Branch_teamId_fkey" FOREIGN KEY ("teamId") REFERENCES "Team" ("id") ON DELETE RESTRICT ON UPDATE CASCADE;
ALTER TABLE "Branch" ADD CONSTRAINT "Branch_scenarioId_fkey" FOREIGN KEY ("scenarioId") REFERENCES "Scenario" ("id") ON DELETE RESTRICT ON UPDATE CASCADE;
ALTER TABLE "Branch" ADD CONSTRAINT "Branch_headId_fkey" FOREIGN KEY ("headId") REFERENCES "Version" ("id") ON DELETE RESTRICT ON UPDATE CASCADE;
ALTER TABLE "Tag" ADD CONSTRAINT "Tag_teamId_fkey" FOREIGN KEY ("teamId") REFERENCES "Team" ("id") ON DELETE RESTRICT ON UPDATE CASCADE;
ALTER TABLE "Tag" ADD CONSTRAINT "Tag_scenarioId_fkey" FOREIGN KEY ("scenarioId") REFERENCES "Scenario" ("id") ON DELETE RESTRICT ON UPDATE CASCADE;
ALTER TABLE "Tag" ADD CONSTRAINT "Tag_versionId_fkey" FOREIGN KEY ("versionId") REFERENCES "Version" ("id") ON DELETE RESTRICT ON UPDATE CASCADE;
ALTER TABLE "Run" ADD CONSTRAINT "Run_teamId_fkey" FOREIGN KEY ("teamId") REFERENCES "Team" ("id") ON DELETE RESTRICT ON UPDATE CASCADE;
ALTER TABLE "Run" ADD CONSTRAINT "Run_scenarioId_fkey" FOREIGN KEY ("scenarioId") REFERENCES "Scenario" ("id") ON DELETE RESTRICT ON UPDATE CASCADE;
ALTER TABLE "Run" ADD CONSTRAINT "Run_versionId_fkey" FOREIGN KEY ("versionId") REFERENCES "Version" ("id") ON DELETE RESTRICT ON UPDATE CASCADE;
ALTER TABLE "Run" ADD CONSTRAINT "Run_authorId_fkey" FOREIGN KEY ("authorId") REFERENCES "User" ("id") ON DELETE RESTRICT ON UPDATE CASCADE;
ALTER TABLE "Run" ADD CONSTRAINT "Run_studyId_fkey" FOREIGN KEY ("studyId") REFERENCES "Run" ("id") ON DELETE SET NULL ON UPDATE CASCADE;
ALTER TABLE "Annotation" ADD CONSTRAINT "Annotation_teamId_fkey" FOREIGN KEY ("teamId") REFERENCES "Team" ("id") ON DELETE RESTRICT ON UPDATE CASCADE;
ALTER TABLE "Annotation" ADD CONSTRAINT "Annotation_scenarioId_fkey" FOREIGN KEY ("scenarioId") REFERENCES "Scenario" ("id") ON DELETE RESTRICT ON UPDATE CASCADE;
ALTER TABLE "Annotation" ADD CONSTRAINT "Annotation_runId_fkey" FOREIGN KEY ("runId") REFERENCES "Run" ("id") ON DELETE SET NULL ON UPDATE CASCADE;
ALTER TABLE "Annotation" ADD CONSTRAINT "Annotation_authorId_fkey" FOREIGN KEY ("authorId") REFERENCES "User" ("id") ON DELETE RESTRICT ON UPDATE CASCADE;
ALTER TABLE "Annotation" ADD CONSTRAINT "Annotation_threadId_fkey" FOREIGN KEY ("threadId") REFERENCES "Annotation" ("id") ON DELETE SET NULL ON UPDATE CASCADE;
ALTER TABLE "AnnotationRevision" ADD CONSTRAINT "AnnotationRevision_annotationId_fkey" FOREIGN KEY ("annotationId") REFERENCES "Annotation" ("id") ON DELETE RESTRICT ON UPDATE CASCADE;
ALTER TABLE "Mention" ADD CONSTRAINT "Mention_teamId_fkey" FOREIGN KEY ("teamId") REFERENCES "Team" ("id") ON DELETE RESTRICT ON UPDATE CASCADE;
ALTER TABLE "Mention" ADD CONSTRAINT "Mention_annotationId_fkey" FOREIGN KEY ("annotationId") REFERENCES "Annotation" ("id") ON DELETE RESTRICT ON UPDATE CASCADE;
ALTER TABLE "Mention" ADD CONSTRAINT "Mention_userId_fkey" FOREIGN KEY ("userId") REFERENCES "User" ("id") ON DELETE RESTRICT ON UPDATE CASCADE;
ALTER TABLE "Presence" ADD CONSTRAINT "Presence_scenarioId_fkey" FOREIGN KEY ("scenarioId") REFERENCES "Scenario" ("id") ON DELETE RESTRICT ON UPDATE CASCADE;
ALTER TABLE "AuditEvent" ADD CONSTRAINT "AuditEvent_teamId_fkey" FOREIGN KEY ("teamId") REFERENCES "Team" ("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- History is only ever added to.
CREATE FUNCTION refuse_rewrite() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  RAISE EXCEPTION '% is immutable: % is refused', TG_TABLE_NAME, TG_OP;
END
$$;

CREATE TRIGGER immutable BEFORE UPDATE OR DELETE OR TRUNCATE ON "AuditEvent" FOR EACH STATEMENT EXECUTE FUNCTION refuse_rewrite();
CREATE TRIGGER immutable BEFORE UPDATE OR DELETE OR TRUNCATE ON "Version" FOR EACH STATEMENT EXECUTE FUNCTION refuse_rewrite();
CREATE TRIGGER immutable BEFORE UPDATE OR DELETE OR TRUNCATE ON "Blob" FOR EACH STATEMENT EXECUTE FUNCTION refuse_rewrite();
CREATE TRIGGER immutable BEFORE UPDATE OR DELETE OR TRUNCATE ON "AnnotationRevision" FOR EACH STATEMENT EXECUTE FUNCTION refuse_rewrite();
