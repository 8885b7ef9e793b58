-- AlterTable
ALTER TABLE "Plan" ADD COLUMN     "tripsSaved" INTEGER;

-- CreateTable
CREATE TABLE "CarrierAnswer" (
    "cycleId" TEXT NOT NULL,
    "companyId" TEXT NOT NULL,
    "limits" JSONB NOT NULL DEFAULT '[]',
    "plan" JSONB,

    CONSTRAINT "CarrierAnswer_pkey" PRIMARY KEY ("cycleId","companyId")
);

-- AddForeignKey
ALTER TABLE "CarrierAnswer" ADD CONSTRAINT "CarrierAnswer_cycleId_fkey" FOREIGN KEY ("cycleId") REFERENCES "Cycle"("id") ON DELETE CASCADE ON UPDATE CASCADE;

CALL let_members_read(ARRAY['CarrierAnswer'], '"companyId" = own_company()');
