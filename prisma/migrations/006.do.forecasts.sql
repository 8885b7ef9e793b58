-- AlterTable
ALTER TABLE "SharedMarket" ADD COLUMN     "scores" JSONB NOT NULL DEFAULT '[]';

-- CreateTable
CREATE TABLE "ForecastRun" (
    "id" TEXT NOT NULL,
    "cycleId" TEXT NOT NULL,
    "companyId" TEXT NOT NULL,
    "request" INTEGER NOT NULL DEFAULT 1,
    "attempts" INTEGER NOT NULL DEFAULT 0,
    "running" BOOLEAN NOT NULL DEFAULT true,
    "failure" JSONB,
    "periods" TEXT[],
    "salesRevision" INTEGER NOT NULL DEFAULT 0,
    "skipped" INTEGER NOT NULL DEFAULT 0,
    "madeAt" TIMESTAMPTZ(3),

    CONSTRAINT "ForecastRun_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "ForecastSeries" (
    "runId" TEXT NOT NULL,
    "item" TEXT NOT NULL,
    "customer" TEXT NOT NULL,
    "method" JSONB NOT NULL,
    "notes" JSONB NOT NULL,
    "history" JSONB NOT NULL,
    "actuals" JSONB NOT NULL,
    "forecast" DOUBLE PRECISION[],
    "low" DOUBLE PRECISION[],
    "high" DOUBLE PRECISION[],
    "deviation" DOUBLE PRECISION[],
    "overrides" JSONB NOT NULL DEFAULT '{}',

    CONSTRAINT "ForecastSeries_pkey" PRIMARY KEY ("runId","item","customer")
);

-- CreateIndex
CREATE UNIQUE INDEX "ForecastRun_cycleId_companyId_key" ON "ForecastRun"("cycleId", "companyId");

-- AddForeignKey
ALTER TABLE "ForecastRun" ADD CONSTRAINT "ForecastRun_cycleId_fkey" FOREIGN KEY ("cycleId") REFERENCES "Cycle"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "ForecastSeries" ADD CONSTRAINT "ForecastSeries_runId_fkey" FOREIGN KEY ("runId") REFERENCES "ForecastRun"("id") ON DELETE CASCADE ON UPDATE CASCADE;

CALL let_members_read(ARRAY['ForecastRun'], '"companyId" = own_company()');
CALL let_members_read(ARRAY['ForecastSeries'], '"runId" IN (SELECT id FROM "ForecastRun")');
