-- AlterTable
ALTER TABLE "DataStocks" ADD COLUMN     "closingLimit" DOUBLE PRECISION,
ADD COLUMN     "closingValue" DOUBLE PRECISION;
