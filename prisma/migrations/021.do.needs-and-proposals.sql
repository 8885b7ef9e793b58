-- AlterEnum
ALTER TYPE "ForecastTakeKind" ADD VALUE 'CLOSING_VALUES';
ALTER TYPE "ForecastTakeKind" ADD VALUE 'DAYS_OF_COVER';

-- AlterTable
ALTER TABLE "Dataset" ADD COLUMN     "needs" TEXT[] DEFAULT ARRAY[]::TEXT[];

-- AlterTable
ALTER TABLE "ForecastTake" ALTER COLUMN "runId" DROP NOT NULL;

DROP POLICY members ON "ForecastTake";
CALL let_members_read(ARRAY['ForecastTake'], '"datasetId" IN (SELECT id FROM "Dataset")');
