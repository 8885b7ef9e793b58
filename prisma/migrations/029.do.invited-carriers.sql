-- AlterTable
ALTER TABLE "Invitation" ADD COLUMN     "asCarrier" BOOLEAN NOT NULL DEFAULT false;

-- AlterTable
ALTER TABLE "Participant" ADD COLUMN     "isCarrier" BOOLEAN NOT NULL DEFAULT false;

ALTER POLICY members ON "TermItems"
  USING ("cycleId" IN (SELECT "cycleId" FROM "Participant" WHERE "companyId" = own_company() AND NOT "isCarrier"));
