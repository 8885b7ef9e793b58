-- AlterTable
ALTER TABLE "Cycle" ADD COLUMN     "minimumGain" DOUBLE PRECISION NOT NULL DEFAULT 0;

-- AlterTable
ALTER TABLE "Plan" ADD COLUMN     "gainHigh" DECIMAL(24,2),
ADD COLUMN     "gainLow" DECIMAL(24,2),
ADD COLUMN     "warnings" JSONB NOT NULL DEFAULT '[]',
ADD COLUMN     "withheld" BOOLEAN NOT NULL DEFAULT false;
