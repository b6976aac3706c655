ALTER TABLE "Run" ADD COLUMN "solverFingerprint" TEXT;
ALTER TABLE "Run" ADD COLUMN "stopRequested" BOOLEAN NOT NULL DEFAULT false;

CREATE TABLE "Receipt" (
  "id" TEXT NOT NULL,
  "answer" BYTEA NOT NULL,
  "expiresAt" TIMESTAMP(3) NOT NULL,
  CONSTRAINT "Receipt_pkey" PRIMARY KEY ("id")
);
CREATE INDEX "Receipt_expiresAt_idx" ON "Receipt" ("expiresAt");
