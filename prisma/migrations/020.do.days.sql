-- AlterEnum
ALTER TYPE "PeriodUnit" ADD VALUE 'DAY';

-- AlterTable
ALTER TABLE "DataOperations" ADD COLUMN     "leadDays" DOUBLE PRECISION,
ADD COLUMN     "leadWorkDays" DOUBLE PRECISION;

-- AlterTable
ALTER TABLE "DataPurchases" ADD COLUMN     "leadDays" DOUBLE PRECISION;

-- AlterTable
ALTER TABLE "DataResources" ADD COLUMN     "calendar" TEXT,
ADD COLUMN     "howMany" DOUBLE PRECISION;

-- AlterTable
ALTER TABLE "DataSites" ADD COLUMN     "calendar" TEXT;

-- AlterTable
ALTER TABLE "DataTransfers" ADD COLUMN     "leadDays" DOUBLE PRECISION;

-- AlterTable
ALTER TABLE "Order" ADD COLUMN     "dueDate" TEXT,
ADD COLUMN     "startDate" TEXT;

-- AlterTable
ALTER TABLE "TermLanes" ADD COLUMN     "daysBefore" DOUBLE PRECISION,
ADD COLUMN     "leadDays" DOUBLE PRECISION,
ADD COLUMN     "leadPeriods" DOUBLE PRECISION;

-- CreateTable
CREATE TABLE "DataCalendars" (
    "datasetId" TEXT NOT NULL,
    "key" TEXT NOT NULL,
    "id" TEXT NOT NULL,
    "shift" TEXT,
    "monday" DOUBLE PRECISION,
    "tuesday" DOUBLE PRECISION,
    "wednesday" DOUBLE PRECISION,
    "thursday" DOUBLE PRECISION,
    "friday" DOUBLE PRECISION,
    "saturday" DOUBLE PRECISION,
    "sunday" DOUBLE PRECISION,
    "overtime" BOOLEAN,

    CONSTRAINT "DataCalendars_pkey" PRIMARY KEY ("datasetId","key")
);

-- CreateTable
CREATE TABLE "DataHolidays" (
    "datasetId" TEXT NOT NULL,
    "key" TEXT NOT NULL,
    "date" TEXT NOT NULL,
    "calendar" TEXT,
    "until" TEXT,
    "name" TEXT,
    "allowsOvertime" BOOLEAN,

    CONSTRAINT "DataHolidays_pkey" PRIMARY KEY ("datasetId","key")
);

-- AddForeignKey
ALTER TABLE "DataCalendars" ADD CONSTRAINT "DataCalendars_datasetId_fkey" FOREIGN KEY ("datasetId") REFERENCES "Dataset"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "DataHolidays" ADD CONSTRAINT "DataHolidays_datasetId_fkey" FOREIGN KEY ("datasetId") REFERENCES "Dataset"("id") ON DELETE CASCADE ON UPDATE CASCADE;

CALL let_members_read(ARRAY['DataCalendars', 'DataHolidays'], '"datasetId" IN (SELECT id FROM "Dataset")');
