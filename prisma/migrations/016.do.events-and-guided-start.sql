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

-- CreateTable
CREATE TABLE "Start" (
    "companyId" TEXT NOT NULL,
    "revision" INTEGER NOT NULL DEFAULT 0,
    "decisions" JSONB NOT NULL,
    "cycleId" TEXT,

    CONSTRAINT "Start_pkey" PRIMARY KEY ("companyId")
);

-- CreateTable
CREATE TABLE "StartFile" (
    "companyId" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "bytes" INTEGER NOT NULL,
    "base64" TEXT NOT NULL,

    CONSTRAINT "StartFile_pkey" PRIMARY KEY ("companyId","name")
);

-- AddForeignKey
ALTER TABLE "Start" ADD CONSTRAINT "Start_companyId_fkey" FOREIGN KEY ("companyId") REFERENCES "Company"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "StartFile" ADD CONSTRAINT "StartFile_companyId_fkey" FOREIGN KEY ("companyId") REFERENCES "Start"("companyId") ON DELETE CASCADE ON UPDATE CASCADE;

CALL let_members_read(ARRAY['Start', 'StartFile'], '"companyId" = own_company()');
