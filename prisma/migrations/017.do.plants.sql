-- AlterTable
ALTER TABLE "DataBom" ADD COLUMN     "recipe" TEXT;

-- AlterTable
ALTER TABLE "DataItems" ADD COLUMN     "whole" BOOLEAN;

-- AlterTable
ALTER TABLE "DataOperations" ADD COLUMN     "lotSize" DOUBLE PRECISION,
ADD COLUMN     "minimum" DOUBLE PRECISION,
ADD COLUMN     "recipe" TEXT;

-- AlterTable
ALTER TABLE "DataPurchases" ADD COLUMN     "leadTime" DOUBLE PRECISION,
ADD COLUMN     "lotSize" DOUBLE PRECISION,
ADD COLUMN     "minimum" DOUBLE PRECISION,
ADD COLUMN     "orderCost" JSONB,
ADD COLUMN     "supplier" TEXT;

-- AlterTable
ALTER TABLE "DataResources" ADD COLUMN     "carriesSetup" BOOLEAN,
ADD COLUMN     "shiftCost" JSONB,
ADD COLUMN     "shiftSize" DOUBLE PRECISION,
ADD COLUMN     "shifts" JSONB;

-- AlterTable
ALTER TABLE "DataStocks" ADD COLUMN     "expiring" JSONB,
ADD COLUMN     "maxAge" DOUBLE PRECISION,
ADD COLUMN     "scrapCost" DOUBLE PRECISION;

-- AlterTable
ALTER TABLE "TermItems" ADD COLUMN     "whole" BOOLEAN;

-- CreateTable
CREATE TABLE "DataByProducts" (
    "datasetId" TEXT NOT NULL,
    "key" TEXT NOT NULL,
    "item" TEXT NOT NULL,
    "product" TEXT NOT NULL,
    "recipe" TEXT,
    "quantity" DOUBLE PRECISION NOT NULL,

    CONSTRAINT "DataByProducts_pkey" PRIMARY KEY ("datasetId","key")
);

-- CreateTable
CREATE TABLE "DataLoads" (
    "datasetId" TEXT NOT NULL,
    "key" TEXT NOT NULL,
    "site" TEXT NOT NULL,
    "item" TEXT NOT NULL,
    "resource" TEXT,
    "recipe" TEXT,
    "uses" TEXT NOT NULL,
    "capacityUse" DOUBLE PRECISION,

    CONSTRAINT "DataLoads_pkey" PRIMARY KEY ("datasetId","key")
);

-- CreateTable
CREATE TABLE "DataPurchaseTiers" (
    "datasetId" TEXT NOT NULL,
    "key" TEXT NOT NULL,
    "site" TEXT NOT NULL,
    "item" TEXT NOT NULL,
    "supplier" TEXT,
    "from" DOUBLE PRECISION NOT NULL,
    "unitCost" DOUBLE PRECISION NOT NULL,

    CONSTRAINT "DataPurchaseTiers_pkey" PRIMARY KEY ("datasetId","key")
);

-- AddForeignKey
ALTER TABLE "DataByProducts" ADD CONSTRAINT "DataByProducts_datasetId_fkey" FOREIGN KEY ("datasetId") REFERENCES "Dataset"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "DataLoads" ADD CONSTRAINT "DataLoads_datasetId_fkey" FOREIGN KEY ("datasetId") REFERENCES "Dataset"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "DataPurchaseTiers" ADD CONSTRAINT "DataPurchaseTiers_datasetId_fkey" FOREIGN KEY ("datasetId") REFERENCES "Dataset"("id") ON DELETE CASCADE ON UPDATE CASCADE;

CALL let_members_read(ARRAY['DataByProducts', 'DataLoads', 'DataPurchaseTiers'],
  '"datasetId" IN (SELECT id FROM "Dataset")');
