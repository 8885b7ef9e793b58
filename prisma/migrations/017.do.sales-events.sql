-- AlterTable
ALTER TABLE "ForecastRun" ADD COLUMN     "warnings" JSONB NOT NULL DEFAULT '[]';

-- AlterTable
ALTER TABLE "ForecastSeries" ADD COLUMN     "events" JSONB NOT NULL DEFAULT '[]';

-- CreateTable
CREATE TABLE "SalesEvent" (
    "companyId" TEXT NOT NULL,
    "kind" TEXT NOT NULL,
    "from" TEXT NOT NULL,
    "item" TEXT NOT NULL,
    "customer" TEXT NOT NULL,
    "to" TEXT,
    "effect" DOUBLE PRECISION,
    "note" TEXT,

    CONSTRAINT "SalesEvent_pkey" PRIMARY KEY ("companyId","kind","from","item","customer")
);

-- AddForeignKey
ALTER TABLE "SalesEvent" ADD CONSTRAINT "SalesEvent_companyId_fkey" FOREIGN KEY ("companyId") REFERENCES "Company"("id") ON DELETE CASCADE ON UPDATE CASCADE;

CALL let_members_read(ARRAY['SalesEvent'], '"companyId" = own_company()');
