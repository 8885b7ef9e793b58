-- AlterTable
ALTER TABLE "DataInbound" ADD COLUMN     "mode" TEXT;

-- AlterTable
ALTER TABLE "DataItems" ADD COLUMN     "family" TEXT;

-- AlterTable
ALTER TABLE "DataOutbound" ADD COLUMN     "carrier" TEXT,
ADD COLUMN     "leg" TEXT,
ADD COLUMN     "mode" TEXT,
ADD COLUMN     "route" TEXT,
ADD COLUMN     "size" DOUBLE PRECISION;

-- AlterTable
ALTER TABLE "DataTransfers" ADD COLUMN     "carrier" TEXT,
ADD COLUMN     "leg" TEXT,
ADD COLUMN     "mode" TEXT,
ADD COLUMN     "route" TEXT,
ADD COLUMN     "size" DOUBLE PRECISION;

-- AlterTable
ALTER TABLE "TermItems" ADD COLUMN     "family" TEXT;

-- AlterTable
ALTER TABLE "TermLanes" ADD COLUMN     "mode" TEXT;

-- CreateTable
CREATE TABLE "DataFleets" (
    "datasetId" TEXT NOT NULL,
    "key" TEXT NOT NULL,
    "id" TEXT NOT NULL,
    "capacity" JSONB,

    CONSTRAINT "DataFleets_pkey" PRIMARY KEY ("datasetId","key")
);

-- CreateTable
CREATE TABLE "DataRoutes" (
    "datasetId" TEXT NOT NULL,
    "key" TEXT NOT NULL,
    "id" TEXT NOT NULL,
    "vehicleCapacity" DOUBLE PRECISION,
    "trips" JSONB,
    "tripCost" JSONB,
    "fleet" TEXT,
    "tripTime" DOUBLE PRECISION,
    "haulier" TEXT,
    "rate" JSONB,
    "minimumCharge" JSONB,

    CONSTRAINT "DataRoutes_pkey" PRIMARY KEY ("datasetId","key")
);

-- CreateTable
CREATE TABLE "DataTariffs" (
    "datasetId" TEXT NOT NULL,
    "key" TEXT NOT NULL,
    "route" TEXT NOT NULL,
    "from" DOUBLE PRECISION NOT NULL,
    "rate" JSONB NOT NULL,
    "minimumCharge" JSONB,

    CONSTRAINT "DataTariffs_pkey" PRIMARY KEY ("datasetId","key")
);

-- CreateTable
CREATE TABLE "TermCarriage" (
    "cycleId" TEXT NOT NULL,
    "key" TEXT NOT NULL,
    "seenBy" TEXT[],
    "carrier" TEXT NOT NULL,
    "route" TEXT NOT NULL,
    "shipper" TEXT NOT NULL,
    "leg" TEXT,
    "vehicleCapacity" DOUBLE PRECISION NOT NULL,
    "rate" JSONB,
    "minimumCharge" JSONB,

    CONSTRAINT "TermCarriage_pkey" PRIMARY KEY ("cycleId","key")
);

-- CreateTable
CREATE TABLE "TermCommitments" (
    "cycleId" TEXT NOT NULL,
    "key" TEXT NOT NULL,
    "seenBy" TEXT[],
    "seller" TEXT NOT NULL,
    "buyer" TEXT NOT NULL,
    "id" TEXT NOT NULL,
    "item" TEXT,
    "family" TEXT,
    "first" TEXT NOT NULL,
    "last" TEXT NOT NULL,
    "least" DOUBLE PRECISION,
    "most" DOUBLE PRECISION,
    "shortfallPrice" DOUBLE PRECISION,

    CONSTRAINT "TermCommitments_pkey" PRIMARY KEY ("cycleId","key")
);

-- AddForeignKey
ALTER TABLE "DataFleets" ADD CONSTRAINT "DataFleets_datasetId_fkey" FOREIGN KEY ("datasetId") REFERENCES "Dataset"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "DataRoutes" ADD CONSTRAINT "DataRoutes_datasetId_fkey" FOREIGN KEY ("datasetId") REFERENCES "Dataset"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "DataTariffs" ADD CONSTRAINT "DataTariffs_datasetId_fkey" FOREIGN KEY ("datasetId") REFERENCES "Dataset"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "TermCarriage" ADD CONSTRAINT "TermCarriage_cycleId_fkey" FOREIGN KEY ("cycleId") REFERENCES "Cycle"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "TermCommitments" ADD CONSTRAINT "TermCommitments_cycleId_fkey" FOREIGN KEY ("cycleId") REFERENCES "Cycle"("id") ON DELETE CASCADE ON UPDATE CASCADE;

CALL let_members_read(ARRAY['DataFleets', 'DataRoutes', 'DataTariffs'], '"datasetId" IN (SELECT id FROM "Dataset")');

CALL let_members_read(ARRAY['TermCarriage', 'TermCommitments'],
  '"cycleId" IN (SELECT own_cycles()) AND (cardinality("seenBy") = 0 OR own_company() = ANY ("seenBy"))');
