-- CreateEnum
CREATE TYPE "ChangeStatus" AS ENUM ('OFFERED', 'ASKED', 'AGREED', 'DECLINED', 'WITHDRAWN', 'LAPSED');

-- CreateEnum
CREATE TYPE "StepTaker" AS ENUM ('SELLER', 'BUYER', 'PLATFORM');

-- CreateEnum
CREATE TYPE "Book" AS ENUM ('STOCK', 'IN_TRANSIT', 'BACKORDER');

-- CreateEnum
CREATE TYPE "MovementKind" AS ENUM ('OPENING', 'DISPATCH', 'RECEIPT', 'LOSS', 'RETURN', 'TAKE_BACK', 'ARRIVAL', 'PURCHASE', 'PRODUCTION', 'USE', 'SALE', 'UNMET', 'COUNT', 'CORRECTION');

-- CreateEnum
CREATE TYPE "SettlementLineKind" AS ENUM ('COMPENSATION', 'WITHHELD', 'SHORTFALL', 'CHANGE', 'POOL', 'CORRECTION', 'RELEASED');

-- CreateEnum
CREATE TYPE "DisputeStatus" AS ENUM ('OPEN', 'RELEASED', 'WAIVED');

-- AlterEnum
ALTER TYPE "SolveKind" ADD VALUE 'CHANGE';

-- AlterEnum
ALTER TYPE "StepKind" ADD VALUE 'PROMISE';
ALTER TYPE "StepKind" ADD VALUE 'CLOSE_SHORT';
ALTER TYPE "StepKind" ADD VALUE 'CANCEL';
ALTER TYPE "StepKind" ADD VALUE 'LOSS';
ALTER TYPE "StepKind" ADD VALUE 'RETURN';
ALTER TYPE "StepKind" ADD VALUE 'TAKE_BACK';
ALTER TYPE "StepKind" ADD VALUE 'CHANGE';
ALTER TYPE "StepKind" ADD VALUE 'COUNTED_ON';
ALTER TYPE "StepKind" ADD VALUE 'REVERSAL';

-- DropIndex
DROP INDEX "OrderStep_orderId_kind_reference_key";

-- AlterTable
ALTER TABLE "Actual" ADD COLUMN     "isAssumed" BOOLEAN NOT NULL DEFAULT false;

-- AlterTable
ALTER TABLE "AuditEntry" ADD COLUMN     "changes" JSONB NOT NULL DEFAULT '[]';

-- AlterTable
ALTER TABLE "Chain" ADD COLUMN     "ledgerFrom" TEXT;

-- AlterTable
ALTER TABLE "Cycle" ADD COLUMN     "band" DOUBLE PRECISION,
ADD COLUMN     "bandPeriods" INTEGER,
ADD COLUMN     "countsOnRests" BOOLEAN NOT NULL DEFAULT false,
ADD COLUMN     "deliveryTolerance" DOUBLE PRECISION NOT NULL DEFAULT 0,
ADD COLUMN     "graceHours" DOUBLE PRECISION,
ADD COLUMN     "mostTrials" INTEGER;

-- AlterTable
ALTER TABLE "DataOperations" ADD COLUMN     "running" BOOLEAN;

-- AlterTable
ALTER TABLE "MemberResult" ADD COLUMN     "correctedProfit" DECIMAL(24,2) NOT NULL DEFAULT 0,
ADD COLUMN     "unplannedStock" DECIMAL(24,2) NOT NULL DEFAULT 0;

-- AlterTable
ALTER TABLE "Order" ADD COLUMN     "chainId" TEXT,
ADD COLUMN     "cycleNumber" INTEGER,
ADD COLUMN     "endedIn" TEXT,
ADD COLUMN     "lapsed" BOOLEAN NOT NULL DEFAULT false,
ADD COLUMN     "predatesLedger" BOOLEAN NOT NULL DEFAULT false;

-- AlterTable
ALTER TABLE "OrderStep" ADD COLUMN     "booked" TEXT,
ADD COLUMN     "by" "StepTaker",
ADD COLUMN     "number" INTEGER,
ADD COLUMN     "provisional" BOOLEAN NOT NULL DEFAULT false,
ADD COLUMN     "reason" TEXT,
ADD COLUMN     "reversesId" TEXT,
ADD COLUMN     "settledIn" INTEGER;

-- AlterTable
ALTER TABLE "Participant" ADD COLUMN     "silentIn" "Stage"[],
ADD COLUMN     "trials" INTEGER NOT NULL DEFAULT 0;

-- AlterTable
ALTER TABLE "Pool" ADD COLUMN     "settledIn" INTEGER;

-- CreateTable
CREATE TABLE "ChangeRequest" (
    "id" TEXT NOT NULL,
    "cycleId" TEXT NOT NULL,
    "solveId" TEXT NOT NULL,
    "authorId" TEXT NOT NULL,
    "authorName" TEXT NOT NULL,
    "status" "ChangeStatus" NOT NULL DEFAULT 'OFFERED',
    "seenBy" TEXT[],
    "awaited" INTEGER NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "ChangeRequest_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "ChangePart" (
    "requestId" TEXT NOT NULL,
    "companyId" TEXT NOT NULL,
    "amount" DECIMAL(24,2) NOT NULL,
    "profit" DECIMAL(24,2),
    "moves" JSONB NOT NULL,
    "promise" JSONB,
    "mustAccept" BOOLEAN NOT NULL,
    "accepted" BOOLEAN NOT NULL DEFAULT false,

    CONSTRAINT "ChangePart_pkey" PRIMARY KEY ("requestId","companyId")
);

-- CreateTable
CREATE TABLE "Movement" (
    "id" TEXT NOT NULL,
    "chainId" TEXT NOT NULL,
    "companyId" TEXT NOT NULL,
    "kind" "MovementKind" NOT NULL,
    "book" "Book" NOT NULL,
    "place" TEXT NOT NULL,
    "item" TEXT NOT NULL,
    "itemName" TEXT NOT NULL,
    "unit" TEXT,
    "period" TEXT NOT NULL,
    "happened" TEXT NOT NULL,
    "quantity" DOUBLE PRECISION NOT NULL,
    "orderNumber" TEXT,
    "isReversal" BOOLEAN NOT NULL DEFAULT false,
    "at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "Movement_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "NamedStep" (
    "companyId" TEXT NOT NULL,
    "requestId" TEXT NOT NULL,
    "fingerprint" TEXT NOT NULL,
    "ids" TEXT[],

    CONSTRAINT "NamedStep_pkey" PRIMARY KEY ("companyId","requestId")
);

-- CreateTable
CREATE TABLE "ActualCorrection" (
    "id" TEXT NOT NULL,
    "cycleId" TEXT NOT NULL,
    "companyId" TEXT NOT NULL,
    "settledIn" INTEGER NOT NULL,
    "profit" DECIMAL(24,2) NOT NULL,

    CONSTRAINT "ActualCorrection_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "SettlementLine" (
    "id" TEXT NOT NULL,
    "cycleId" TEXT NOT NULL,
    "companyId" TEXT NOT NULL,
    "kind" "SettlementLineKind" NOT NULL,
    "item" TEXT NOT NULL,
    "label" JSONB NOT NULL,
    "amount" DECIMAL(24,2) NOT NULL,

    CONSTRAINT "SettlementLine_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Dispute" (
    "id" TEXT NOT NULL,
    "cycleId" TEXT NOT NULL,
    "item" TEXT NOT NULL,
    "label" JSONB NOT NULL,
    "raisedById" TEXT NOT NULL,
    "reason" TEXT NOT NULL,
    "payerId" TEXT NOT NULL,
    "payeeId" TEXT NOT NULL,
    "payerName" TEXT NOT NULL,
    "payeeName" TEXT NOT NULL,
    "amount" DECIMAL(24,2) NOT NULL,
    "status" "DisputeStatus" NOT NULL DEFAULT 'OPEN',
    "settledIn" INTEGER,

    CONSTRAINT "Dispute_pkey" PRIMARY KEY ("id")
);

-- CreateIndex
CREATE UNIQUE INDEX "ChangeRequest_solveId_key" ON "ChangeRequest"("solveId");

-- CreateIndex
CREATE INDEX "ChangeRequest_cycleId_idx" ON "ChangeRequest"("cycleId");

-- CreateIndex
CREATE INDEX "Movement_companyId_chainId_period_idx" ON "Movement"("companyId", "chainId", "period");

-- CreateIndex
CREATE INDEX "ActualCorrection_companyId_settledIn_idx" ON "ActualCorrection"("companyId", "settledIn");

-- CreateIndex
CREATE UNIQUE INDEX "SettlementLine_cycleId_companyId_item_key" ON "SettlementLine"("cycleId", "companyId", "item");

-- CreateIndex
CREATE INDEX "Dispute_cycleId_idx" ON "Dispute"("cycleId");

-- CreateIndex
CREATE INDEX "Order_chainId_endedIn_idx" ON "Order"("chainId", "endedIn");

-- CreateIndex
CREATE UNIQUE INDEX "OrderStep_reversesId_key" ON "OrderStep"("reversesId");

-- CreateIndex
CREATE UNIQUE INDEX "OrderStep_orderId_number_key" ON "OrderStep"("orderId", "number");

-- AddForeignKey
ALTER TABLE "ChangeRequest" ADD CONSTRAINT "ChangeRequest_cycleId_fkey" FOREIGN KEY ("cycleId") REFERENCES "Cycle"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "ChangePart" ADD CONSTRAINT "ChangePart_requestId_fkey" FOREIGN KEY ("requestId") REFERENCES "ChangeRequest"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Movement" ADD CONSTRAINT "Movement_chainId_fkey" FOREIGN KEY ("chainId") REFERENCES "Chain"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "NamedStep" ADD CONSTRAINT "NamedStep_companyId_fkey" FOREIGN KEY ("companyId") REFERENCES "Company"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "ActualCorrection" ADD CONSTRAINT "ActualCorrection_cycleId_fkey" FOREIGN KEY ("cycleId") REFERENCES "Cycle"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "SettlementLine" ADD CONSTRAINT "SettlementLine_cycleId_fkey" FOREIGN KEY ("cycleId") REFERENCES "Cycle"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Dispute" ADD CONSTRAINT "Dispute_cycleId_fkey" FOREIGN KEY ("cycleId") REFERENCES "Cycle"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- The first release ended every order with its cycle. The server takes those that are still under way into the ledger.
UPDATE "Order" SET "chainId" = cycle."chainId", "cycleNumber" = cycle.number, "endedIn" = period,
  lapsed = cycle.stage <> 'EXECUTION', "predatesLedger" = cycle.stage <> 'EXECUTION'
FROM "Cycle" cycle WHERE cycle.id = "cycleId";
ALTER TABLE "Order" ALTER "chainId" SET NOT NULL, ALTER "cycleNumber" SET NOT NULL;

DROP TRIGGER unchangeable ON "OrderStep";
UPDATE "OrderStep" SET booked = period, number = counted.place, "settledIn" = counted.cycle,
  by = CASE kind WHEN 'DISPATCH' THEN 'SELLER' ELSE 'BUYER' END::"StepTaker"
FROM (
  SELECT step.id, "cycleNumber" AS cycle, row_number() OVER (PARTITION BY "orderId" ORDER BY step.id) AS place
  FROM "OrderStep" step JOIN "Order" ON "Order".id = "orderId"
) counted WHERE counted.id = "OrderStep".id;
ALTER TABLE "OrderStep" ALTER booked SET NOT NULL, ALTER number SET NOT NULL, ALTER "settledIn" SET NOT NULL,
  ALTER by SET NOT NULL;

UPDATE "Participant" SET "silentIn" = '{}';
-- Members paid each other for these themselves.
UPDATE "Pool" SET "settledIn" = 0 WHERE status = 'DONE';

INSERT INTO "SettlementLine" (id, "cycleId", "companyId", kind, item, label, amount)
SELECT gen_random_uuid(), "cycleId", "companyId", upper(item)::"SettlementLineKind", item,
  jsonb_build_object('en', en, 'es', es), amount
FROM "MemberResult", LATERAL (VALUES
  ('compensation', 'Compensation', 'Compensación', compensation),
  ('withheld', 'Compensation not earned by a seller that fell short',
    'Compensación no ganada por un vendedor que no cumplió', withheld),
  ('shortfall', 'Charges for short deliveries', 'Cargos por entregas incompletas', shortfall)
) AS line (item, en, es, amount) WHERE amount <> 0;

-- These go only with their whole chain.
CREATE TRIGGER unchangeable BEFORE UPDATE OR DELETE OR TRUNCATE ON "Movement"
  FOR EACH STATEMENT WHEN (pg_trigger_depth() = 0) EXECUTE FUNCTION refuse_change();
CREATE TRIGGER unchangeable BEFORE UPDATE OR DELETE OR TRUNCATE ON "OrderStep"
  FOR EACH STATEMENT WHEN (pg_trigger_depth() = 0) EXECUTE FUNCTION refuse_change();
CREATE TRIGGER unchangeable BEFORE UPDATE OR DELETE OR TRUNCATE ON "SettlementLine"
  FOR EACH STATEMENT WHEN (pg_trigger_depth() = 0) EXECUTE FUNCTION refuse_change();
CREATE TRIGGER unchangeable BEFORE UPDATE OF amount, profit, moves, promise ON "ChangePart"
  FOR EACH STATEMENT EXECUTE FUNCTION refuse_change();
-- A late receipt may correct who was on time. The money stays as it was signed.
DROP TRIGGER unchangeable ON "MemberResult";
CREATE TRIGGER unchangeable BEFORE UPDATE OF "baselineProfit", "plannedProfit", "actualProfit", share, compensation,
  carried, withheld, shortfall, "unplannedStock", "correctedProfit", view ON "MemberResult"
  FOR EACH STATEMENT EXECUTE FUNCTION refuse_change();

CALL let_members_read(ARRAY['Movement', 'SettlementLine', 'ActualCorrection'], '"companyId" = own_company()');
CALL let_members_read(ARRAY['Dispute'], 'own_company() IN ("payerId", "payeeId")');
CALL let_members_read(ARRAY['ChangeRequest'], 'own_company() = ANY ("seenBy")');
CALL let_members_read(ARRAY['ChangePart'],
  '"companyId" = own_company() AND EXISTS (SELECT FROM "ChangeRequest" WHERE id = "requestId")');
