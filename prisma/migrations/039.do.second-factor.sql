-- AlterTable
ALTER TABLE "Company" ADD COLUMN     "requiresSecondFactor" BOOLEAN NOT NULL DEFAULT false;

-- AlterTable
ALTER TABLE "Session" ADD COLUMN     "hasSecondFactor" BOOLEAN NOT NULL DEFAULT false,
ADD COLUMN     "provider" TEXT;

-- AlterTable
ALTER TABLE "User" ADD COLUMN     "secondFactorSince" TIMESTAMPTZ(3);

-- CreateTable
CREATE TABLE "SecondFactor" (
    "userId" TEXT NOT NULL,
    "sealedKey" TEXT NOT NULL,
    "lastStep" INTEGER NOT NULL DEFAULT 0,
    "recoveryHashes" TEXT[],

    CONSTRAINT "SecondFactor_pkey" PRIMARY KEY ("userId")
);

-- AddForeignKey
ALTER TABLE "SecondFactor" ADD CONSTRAINT "SecondFactor_userId_fkey" FOREIGN KEY ("userId") REFERENCES "User"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- Accounts were never linked, so one from single sign-on can have got a password only by a reset. That password goes,
-- and so do the account's sessions, since it is not known which of them it opened.
WITH removed AS (
  DELETE FROM "Account" WHERE "providerId" = 'credential' AND "userId" IN (SELECT "userId" FROM "Account" WHERE "providerId" = 'oidc')
  RETURNING "userId"
)
DELETE FROM "Session" WHERE "userId" IN (SELECT "userId" FROM removed);

UPDATE "Session" SET provider = 'oidc' WHERE "userId" IN (SELECT "userId" FROM "Account" WHERE "providerId" = 'oidc');
