-- CreateEnum
CREATE TYPE "TripStepKind" AS ENUM ('CONFIRMATION', 'CHANGE', 'RUN', 'UNCOLLECTED', 'REVERSAL');

-- AlterEnum
ALTER TYPE "SettlementLineKind" ADD VALUE 'CARRIAGE';

-- CreateTable
CREATE TABLE "TripStep" (
    "id" TEXT NOT NULL,
    "cycleId" TEXT NOT NULL,
    "companyId" TEXT NOT NULL,
    "lineKey" TEXT NOT NULL,
    "period" TEXT NOT NULL,
    "number" INTEGER NOT NULL,
    "kind" "TripStepKind" NOT NULL,
    "quantity" DOUBLE PRECISION NOT NULL,
    "rooms" JSONB NOT NULL DEFAULT '[]',
    "reason" TEXT,
    "reversesId" TEXT,
    "settledIn" INTEGER NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "TripStep_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "FreightLine" (
    "id" TEXT NOT NULL,
    "cycleId" TEXT NOT NULL,
    "settledIn" INTEGER NOT NULL,
    "route" TEXT NOT NULL,
    "period" TEXT NOT NULL,
    "shipperId" TEXT NOT NULL,
    "shipperName" TEXT NOT NULL,
    "carrierId" TEXT,
    "carrierName" TEXT NOT NULL,
    "size" DOUBLE PRECISION NOT NULL,
    "amount" DECIMAL(24,2) NOT NULL,

    CONSTRAINT "FreightLine_pkey" PRIMARY KEY ("id")
);

-- CreateIndex
CREATE UNIQUE INDEX "TripStep_reversesId_key" ON "TripStep"("reversesId");

-- CreateIndex
CREATE UNIQUE INDEX "TripStep_cycleId_lineKey_period_number_key" ON "TripStep"("cycleId", "lineKey", "period", "number");

-- CreateIndex
CREATE INDEX "FreightLine_cycleId_idx" ON "FreightLine"("cycleId");

-- AddForeignKey
ALTER TABLE "TripStep" ADD CONSTRAINT "TripStep_cycleId_fkey" FOREIGN KEY ("cycleId") REFERENCES "Cycle"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "FreightLine" ADD CONSTRAINT "FreightLine_cycleId_fkey" FOREIGN KEY ("cycleId") REFERENCES "Cycle"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- These go only with their whole chain.
CREATE TRIGGER unchangeable BEFORE UPDATE OR DELETE OR TRUNCATE ON "TripStep"
  FOR EACH STATEMENT WHEN (pg_trigger_depth() = 0) EXECUTE FUNCTION refuse_change();
CREATE TRIGGER unchangeable BEFORE UPDATE OR DELETE OR TRUNCATE ON "FreightLine"
  FOR EACH STATEMENT WHEN (pg_trigger_depth() = 0) EXECUTE FUNCTION refuse_change();

CALL let_members_read(ARRAY['TripStep'], '"companyId" = own_company()');
CALL let_members_read(ARRAY['FreightLine'], 'own_company() IN ("shipperId", "carrierId")');
