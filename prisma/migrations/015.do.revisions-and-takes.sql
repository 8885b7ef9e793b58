-- AlterTable
ALTER TABLE "Notification" ADD COLUMN     "screen" TEXT NOT NULL DEFAULT 'cycle';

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

-- DropIndex
DROP INDEX "StudyRun_studyId_kind_key";

-- CreateIndex
CREATE INDEX "StudyRun_studyId_idx" ON "StudyRun"("studyId");

-- CreateEnum
CREATE TYPE "ForecastTakeKind" AS ENUM ('DEMAND', 'SAFETY_STOCKS');

-- AlterTable
ALTER TABLE "ForecastRun" ADD COLUMN     "revision" INTEGER NOT NULL DEFAULT 1;

-- AlterTable
ALTER TABLE "Pool" ADD COLUMN     "failure" JSONB;

-- AlterTable
ALTER TABLE "PoolEntry" ADD COLUMN     "studyId" TEXT;

-- CreateTable
CREATE TABLE "ForecastTake" (
    "id" TEXT NOT NULL,
    "runId" TEXT NOT NULL,
    "datasetId" TEXT NOT NULL,
    "kind" "ForecastTakeKind" NOT NULL,
    "takenAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "undoneAt" TIMESTAMPTZ(3),
    "differences" JSONB NOT NULL,

    CONSTRAINT "ForecastTake_pkey" PRIMARY KEY ("id")
);

-- CreateIndex
CREATE INDEX "ForecastTake_runId_idx" ON "ForecastTake"("runId");

-- CreateIndex
CREATE INDEX "ForecastTake_datasetId_idx" ON "ForecastTake"("datasetId");

-- AddForeignKey
ALTER TABLE "ForecastTake" ADD CONSTRAINT "ForecastTake_runId_fkey" FOREIGN KEY ("runId") REFERENCES "ForecastRun"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "ForecastTake" ADD CONSTRAINT "ForecastTake_datasetId_fkey" FOREIGN KEY ("datasetId") REFERENCES "Dataset"("id") ON DELETE CASCADE ON UPDATE CASCADE;

CALL let_members_read(ARRAY['ForecastTake'], '"runId" IN (SELECT id FROM "ForecastRun")');

-- A stored tender is a copy of the company's study of that name, if there is only one.
UPDATE "PoolEntry" AS entry SET "studyId" = (
  SELECT min(id) FROM "Study"
  WHERE "companyId" = entry."companyId" AND kind = 'procurement' AND name = entry."case"->>'name'
  HAVING count(*) = 1);

-- An open pool loses the members that have left its chain, and passes to the first that is left.
WITH staying AS (
  SELECT pool.id, ARRAY(
    SELECT member FROM unnest(pool."memberIds") WITH ORDINALITY AS listed (member, place)
    WHERE member IN (
      SELECT "companyId" FROM "Participant" JOIN "Cycle" AS latest ON latest.id = "cycleId"
      WHERE latest."chainId" = own."chainId" AND latest.stage <> 'CLOSED')
    ORDER BY place) AS members
  FROM "Pool" AS pool JOIN "Cycle" AS own ON own.id = pool."cycleId" WHERE pool.status = 'OPEN')
UPDATE "Pool" SET "memberIds" = members, "openerId" = coalesce(members[1], "openerId")
FROM staying WHERE staying.id = "Pool".id;
