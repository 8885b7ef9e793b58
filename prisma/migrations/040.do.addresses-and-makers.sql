-- CreateEnum
CREATE TYPE "Delivery" AS ENUM ('WAITING', 'DELAYED', 'SENT', 'REFUSED', 'GIVEN_UP');

-- AlterTable
ALTER TABLE "ApiKey" ADD COLUMN     "madeBy" TEXT,
ADD COLUMN     "madeById" TEXT;

-- AlterTable
ALTER TABLE "Invitation" ADD COLUMN     "delivery" "Delivery",
ADD COLUMN     "hasFounded" BOOLEAN NOT NULL DEFAULT false,
ADD COLUMN     "madeById" TEXT,
ADD COLUMN     "proofHash" TEXT;

-- CreateTable
CREATE TABLE "AddressLink" (
    "id" TEXT NOT NULL,
    "userId" TEXT NOT NULL,
    "email" TEXT NOT NULL,
    "isReclaim" BOOLEAN NOT NULL,
    "tokenHash" TEXT NOT NULL,
    "expiresAt" TIMESTAMPTZ(3) NOT NULL,
    "delivery" "Delivery",

    CONSTRAINT "AddressLink_pkey" PRIMARY KEY ("id")
);

-- CreateIndex
CREATE UNIQUE INDEX "AddressLink_tokenHash_key" ON "AddressLink"("tokenHash");

-- CreateIndex
CREATE INDEX "AddressLink_userId_idx" ON "AddressLink"("userId");

-- AddForeignKey
ALTER TABLE "AddressLink" ADD CONSTRAINT "AddressLink_userId_fkey" FOREIGN KEY ("userId") REFERENCES "User"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- Who made the keys and invitations from before, as far as the trail says. Its older entries have only a name, which
-- counts if exactly one person or key of that company has had it.
CREATE TEMPORARY TABLE made AS
WITH names AS (
  SELECT "companyId", name, "userId" AS id FROM "Membership" JOIN "User" ON "User".id = "userId"
  UNION SELECT "companyId", name, "User".id FROM "AuditEntry"
    JOIN "User" ON message->>'en' = 'Removed ' || email || '.' WHERE action = 'removeColleague'
  UNION SELECT "companyId", name || ' (API)', id FROM "ApiKey"
  UNION SELECT "companyId", actor, "actorId" FROM "AuditEntry" WHERE "actorId" IS NOT NULL
), sole AS (
  SELECT "companyId", name, min(id) AS id FROM names GROUP BY 1, 2 HAVING count(*) = 1
)
SELECT entry."companyId", "Cycle"."chainId", action, message->>'en' AS words, at, actor, coalesce("actorId", sole.id) AS maker
FROM "AuditEntry" entry
  LEFT JOIN sole ON sole."companyId" = entry."companyId" AND sole.name = actor
  LEFT JOIN "Cycle" ON "Cycle".id = "cycleId"
WHERE action IN ('createApiKey', 'inviteColleague', 'invitePartner');

UPDATE "ApiKey" key SET ("madeById", "madeBy") = (
  SELECT maker, CASE WHEN maker IS NOT NULL THEN actor END FROM made
  WHERE made."companyId" = key."companyId" AND words = 'Created the API key "' || key.name || '".'
  ORDER BY abs(extract(epoch FROM at - key."createdAt")) LIMIT 1);

UPDATE "Invitation" invitation SET "madeById" = (
  SELECT maker FROM made
  WHERE made."companyId" = invitation."companyId" AND made."chainId" IS NOT DISTINCT FROM invitation."chainId"
    AND (words = 'Invited ' || email || '.' OR starts_with(words, 'Invited ' || email || ' to "'))
  ORDER BY at DESC LIMIT 1);

DROP TABLE made;

-- Invitations by those who have since lost the role end now. Their keys are only marked, since an ERP may depend on one.
UPDATE "Invitation" invitation SET "expiresAt" = now()
WHERE "madeById" IN (SELECT id FROM "User") AND NOT EXISTS (
  SELECT FROM "Membership" WHERE "companyId" = invitation."companyId" AND "userId" = "madeById"
    AND ('ADMIN' = ANY (roles) OR ("chainId" IS NOT NULL AND 'MANAGER' = ANY (roles))));
