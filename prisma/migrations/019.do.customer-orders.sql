-- CreateTable
CREATE TABLE "DataCustomerOrders" (
    "datasetId" TEXT NOT NULL,
    "key" TEXT NOT NULL,
    "id" TEXT NOT NULL,
    "customer" TEXT NOT NULL,
    "item" TEXT NOT NULL,
    "quantity" DOUBLE PRECISION NOT NULL,
    "due" TEXT NOT NULL,
    "priority" DOUBLE PRECISION,
    "mayBeLate" BOOLEAN,
    "maySplit" BOOLEAN,
    "delivered" DOUBLE PRECISION,

    CONSTRAINT "DataCustomerOrders_pkey" PRIMARY KEY ("datasetId","key")
);

-- AddForeignKey
ALTER TABLE "DataCustomerOrders" ADD CONSTRAINT "DataCustomerOrders_datasetId_fkey" FOREIGN KEY ("datasetId") REFERENCES "Dataset"("id") ON DELETE CASCADE ON UPDATE CASCADE;

CALL let_members_read(ARRAY['DataCustomerOrders'], '"datasetId" IN (SELECT id FROM "Dataset")');

ALTER TYPE "SolveKind" ADD VALUE 'TRACE';
