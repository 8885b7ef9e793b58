-- AlterTable
ALTER TABLE "AuditEntry" ADD COLUMN     "actorId" TEXT,
ADD COLUMN     "revision" INTEGER;

-- AlterTable
ALTER TABLE "Dataset" ADD COLUMN     "chainName" TEXT,
ADD COLUMN     "currency" TEXT;

-- AlterTable
ALTER TABLE "Participant" ADD COLUMN     "signedRevision" INTEGER;

UPDATE "Participant" SET "signedRevision" = c.revision FROM "Cycle" c WHERE c.id = "cycleId" AND signed;

-- Companies that have already left a chain.
UPDATE "Dataset" d SET "chainName" = c.name, currency = c.currency FROM "Chain" c
WHERE c.id = d."chainId" AND NOT EXISTS (
  SELECT FROM "Participant" p JOIN "Cycle" y ON y.id = p."cycleId" WHERE y."chainId" = c.id AND p."companyId" = d."companyId");
