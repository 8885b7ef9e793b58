-- CreateEnum
CREATE TYPE "PeriodUnit" AS ENUM ('MONTH', 'WEEK');

-- CreateEnum
CREATE TYPE "Stage" AS ENUM ('DEFINITION', 'LOCAL_PLAN', 'EXCHANGE', 'NEGOTIATION', 'EXECUTION', 'PERFORMANCE', 'CLOSED');

-- CreateEnum
CREATE TYPE "SolveKind" AS ENUM ('LOCAL', 'JOINT', 'TRIAL', 'COUNTER', 'OUTLOOK');

-- CreateEnum
CREATE TYPE "SolveStatus" AS ENUM ('QUEUED', 'RUNNING', 'DONE', 'FAILED', 'CANCELLED');

-- CreateEnum
CREATE TYPE "PlanKind" AS ENUM ('LOCAL', 'BASELINE', 'PROPOSAL', 'OUTLOOK');

-- CreateEnum
CREATE TYPE "ExceptionKind" AS ENUM ('FORECAST', 'VERSION', 'CONFIRMATION', 'DEVIATION', 'OVERDUE');

-- CreateEnum
CREATE TYPE "OrderKind" AS ENUM ('PURCHASE', 'REPLENISHMENT', 'TRANSFER', 'PRODUCTION', 'OUTSIDE_PURCHASE');

-- CreateEnum
CREATE TYPE "StepKind" AS ENUM ('DISPATCH', 'RECEIPT');

-- CreateEnum
CREATE TYPE "Role" AS ENUM ('ADMIN', 'PLANNER', 'MANAGER', 'VIEWER');

-- CreateTable
CREATE TABLE "Chain" (
    "id" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "currency" TEXT NOT NULL,
    "periodUnit" "PeriodUnit" NOT NULL,
    "convenerId" TEXT NOT NULL,

    CONSTRAINT "Chain_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Cycle" (
    "id" TEXT NOT NULL,
    "chainId" TEXT NOT NULL,
    "number" INTEGER NOT NULL,
    "stage" "Stage" NOT NULL DEFAULT 'DEFINITION',
    "stageSince" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "deadline" TIMESTAMPTZ(3),
    "reminded" BOOLEAN NOT NULL DEFAULT false,
    "overdue" BOOLEAN NOT NULL DEFAULT false,
    "need" JSONB,
    "awaitedIds" TEXT[],
    "revision" INTEGER NOT NULL DEFAULT 1,
    "startPeriod" TEXT NOT NULL,
    "horizon" INTEGER NOT NULL,
    "firmPeriods" INTEGER NOT NULL,
    "sharingRule" TEXT NOT NULL DEFAULT 'shapley',
    "shortfallRate" DOUBLE PRECISION NOT NULL DEFAULT 0.2,
    "solveSeconds" DOUBLE PRECISION NOT NULL DEFAULT 300,
    "thresholds" JSONB NOT NULL,
    "deadlines" JSONB NOT NULL,
    "agreedPlanId" TEXT,
    "inventedActuals" BOOLEAN NOT NULL DEFAULT false,
    "results" JSONB,

    CONSTRAINT "Cycle_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Participant" (
    "cycleId" TEXT NOT NULL,
    "companyId" TEXT NOT NULL,
    "code" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "position" INTEGER NOT NULL,
    "weight" DOUBLE PRECISION NOT NULL DEFAULT 1,
    "signed" BOOLEAN NOT NULL DEFAULT false,
    "approvedPlanId" TEXT,
    "published" BOOLEAN NOT NULL DEFAULT false,
    "accepted" BOOLEAN NOT NULL DEFAULT false,
    "closed" BOOLEAN NOT NULL DEFAULT false,
    "settled" BOOLEAN NOT NULL DEFAULT false,

    CONSTRAINT "Participant_pkey" PRIMARY KEY ("cycleId","companyId")
);

-- CreateTable
CREATE TABLE "SharedMarket" (
    "id" TEXT NOT NULL,
    "cycleId" TEXT NOT NULL,
    "seenBy" TEXT[],
    "customer" TEXT NOT NULL,
    "item" TEXT NOT NULL,
    "unmet" TEXT NOT NULL,
    "shortageCost" DOUBLE PRECISION NOT NULL,
    "backlog" DOUBLE PRECISION NOT NULL DEFAULT 0,
    "shares" JSONB NOT NULL,
    "forecasts" JSONB NOT NULL DEFAULT '[]',
    "consensus" JSONB,
    "revision" INTEGER NOT NULL DEFAULT 0,
    "agreedBy" TEXT[],

    CONSTRAINT "SharedMarket_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Dataset" (
    "id" TEXT NOT NULL,
    "chainId" TEXT NOT NULL,
    "companyId" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "revision" INTEGER NOT NULL DEFAULT 1,

    CONSTRAINT "Dataset_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Solve" (
    "id" TEXT NOT NULL,
    "cycleId" TEXT NOT NULL,
    "companyId" TEXT NOT NULL,
    "kind" "SolveKind" NOT NULL,
    "status" "SolveStatus" NOT NULL DEFAULT 'QUEUED',
    "step" TEXT,
    "fraction" DOUBLE PRECISION,
    "attempts" INTEGER NOT NULL DEFAULT 0,
    "failure" JSONB,
    "planId" TEXT,
    "chainCost" DECIMAL(24,2),
    "ownCost" DECIMAL(24,2),
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "finishedAt" TIMESTAMPTZ(3),

    CONSTRAINT "Solve_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "SolveInput" (
    "solveId" TEXT NOT NULL,
    "input" JSONB NOT NULL,

    CONSTRAINT "SolveInput_pkey" PRIMARY KEY ("solveId")
);

-- CreateTable
CREATE TABLE "SolveReasons" (
    "solveId" TEXT NOT NULL,
    "companyId" TEXT NOT NULL,
    "reasons" JSONB NOT NULL,

    CONSTRAINT "SolveReasons_pkey" PRIMARY KEY ("solveId","companyId")
);

-- CreateTable
CREATE TABLE "Plan" (
    "id" TEXT NOT NULL,
    "cycleId" TEXT NOT NULL,
    "solveId" TEXT NOT NULL,
    "kind" "PlanKind" NOT NULL,
    "number" INTEGER NOT NULL,
    "ownerId" TEXT,
    "counteredBy" TEXT,
    "proven" BOOLEAN NOT NULL,
    "gain" DECIMAL(24,2),
    "sharing" JSONB,
    "datasetId" TEXT,
    "datasetName" TEXT,
    "datasetRevision" INTEGER,
    "termsRevision" INTEGER,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "Plan_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "WholePlan" (
    "planId" TEXT NOT NULL,
    "evaluation" JSONB NOT NULL,
    "limits" JSONB NOT NULL,

    CONSTRAINT "WholePlan_pkey" PRIMARY KEY ("planId")
);

-- CreateTable
CREATE TABLE "PlanView" (
    "planId" TEXT NOT NULL,
    "companyId" TEXT NOT NULL,
    "profit" DECIMAL(24,2) NOT NULL,
    "carried" DECIMAL(24,2) NOT NULL,
    "outcome" JSONB,
    "limits" JSONB NOT NULL,
    "view" JSONB NOT NULL,

    CONSTRAINT "PlanView_pkey" PRIMARY KEY ("planId","companyId")
);

-- CreateTable
CREATE TABLE "Publication" (
    "cycleId" TEXT NOT NULL,
    "ownerId" TEXT NOT NULL,
    "readerId" TEXT NOT NULL,
    "from" TEXT NOT NULL,
    "to" TEXT NOT NULL,
    "lines" JSONB NOT NULL,

    CONSTRAINT "Publication_pkey" PRIMARY KEY ("cycleId","ownerId","readerId")
);

-- CreateTable
CREATE TABLE "Exception" (
    "id" TEXT NOT NULL,
    "cycleId" TEXT NOT NULL,
    "companyId" TEXT NOT NULL,
    "kind" "ExceptionKind" NOT NULL,
    "subject" TEXT NOT NULL,
    "lineKey" TEXT,
    "value" DECIMAL(24,2) NOT NULL,
    "message" JSONB NOT NULL,
    "resolvedAt" TIMESTAMPTZ(3),
    "note" TEXT,

    CONSTRAINT "Exception_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Comment" (
    "id" TEXT NOT NULL,
    "cycleId" TEXT NOT NULL,
    "seenBy" TEXT[],
    "lineKey" TEXT,
    "author" TEXT NOT NULL,
    "companyName" TEXT NOT NULL,
    "text" TEXT NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "Comment_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Order" (
    "id" TEXT NOT NULL,
    "cycleId" TEXT NOT NULL,
    "number" TEXT NOT NULL,
    "kind" "OrderKind" NOT NULL,
    "lineKey" TEXT NOT NULL,
    "period" TEXT NOT NULL,
    "extra" INTEGER NOT NULL DEFAULT 0,
    "duePeriod" TEXT NOT NULL,
    "buyerId" TEXT NOT NULL,
    "sellerId" TEXT,
    "quantity" DOUBLE PRECISION NOT NULL,
    "unitValue" DOUBLE PRECISION NOT NULL,
    "confirmed" DOUBLE PRECISION,

    CONSTRAINT "Order_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "OrderSide" (
    "orderId" TEXT NOT NULL,
    "companyId" TEXT NOT NULL,
    "line" JSONB NOT NULL,
    "factor" DOUBLE PRECISION NOT NULL,

    CONSTRAINT "OrderSide_pkey" PRIMARY KEY ("orderId","companyId")
);

-- CreateTable
CREATE TABLE "OrderStep" (
    "id" TEXT NOT NULL,
    "orderId" TEXT NOT NULL,
    "kind" "StepKind" NOT NULL,
    "period" TEXT NOT NULL,
    "quantity" DOUBLE PRECISION NOT NULL,
    "reference" TEXT,
    "at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "OrderStep_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Actual" (
    "cycleId" TEXT NOT NULL,
    "companyId" TEXT NOT NULL,
    "lineKey" TEXT NOT NULL,
    "period" TEXT NOT NULL,
    "quantity" DOUBLE PRECISION NOT NULL,

    CONSTRAINT "Actual_pkey" PRIMARY KEY ("cycleId","companyId","lineKey","period")
);

-- CreateTable
CREATE TABLE "Closing" (
    "cycleId" TEXT NOT NULL,
    "position" JSONB NOT NULL,
    "flows" JSONB NOT NULL,

    CONSTRAINT "Closing_pkey" PRIMARY KEY ("cycleId")
);

-- CreateTable
CREATE TABLE "MemberResult" (
    "cycleId" TEXT NOT NULL,
    "companyId" TEXT NOT NULL,
    "baselineProfit" DECIMAL(24,2) NOT NULL,
    "plannedProfit" DECIMAL(24,2) NOT NULL,
    "actualProfit" DECIMAL(24,2) NOT NULL,
    "share" DECIMAL(24,2) NOT NULL,
    "compensation" DECIMAL(24,2) NOT NULL,
    "carried" DECIMAL(24,2) NOT NULL,
    "withheld" DECIMAL(24,2) NOT NULL,
    "shortfall" DECIMAL(24,2) NOT NULL,
    "indicators" JSONB NOT NULL,
    "view" JSONB NOT NULL,

    CONSTRAINT "MemberResult_pkey" PRIMARY KEY ("cycleId","companyId")
);

-- CreateTable
CREATE TABLE "Payment" (
    "cycleId" TEXT NOT NULL,
    "payerId" TEXT NOT NULL,
    "payeeId" TEXT NOT NULL,
    "payerName" TEXT NOT NULL,
    "payeeName" TEXT NOT NULL,
    "amount" DECIMAL(24,2) NOT NULL,

    CONSTRAINT "Payment_pkey" PRIMARY KEY ("cycleId","payerId","payeeId")
);

-- CreateTable
CREATE TABLE "SettledPeriod" (
    "chainId" TEXT NOT NULL,
    "period" TEXT NOT NULL,

    CONSTRAINT "SettledPeriod_pkey" PRIMARY KEY ("chainId","period")
);

-- CreateTable
CREATE TABLE "User" (
    "id" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "email" TEXT NOT NULL,
    "emailVerified" BOOLEAN NOT NULL DEFAULT false,
    "image" TEXT,
    "language" TEXT NOT NULL DEFAULT 'en',
    "isDemo" BOOLEAN NOT NULL DEFAULT false,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "updatedAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "User_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Session" (
    "id" TEXT NOT NULL,
    "token" TEXT NOT NULL,
    "userId" TEXT NOT NULL,
    "ipAddress" TEXT,
    "userAgent" TEXT,
    "expiresAt" TIMESTAMPTZ(3) NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "updatedAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "Session_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Account" (
    "id" TEXT NOT NULL,
    "accountId" TEXT NOT NULL,
    "providerId" TEXT NOT NULL,
    "userId" TEXT NOT NULL,
    "accessToken" TEXT,
    "refreshToken" TEXT,
    "idToken" TEXT,
    "accessTokenExpiresAt" TIMESTAMPTZ(3),
    "refreshTokenExpiresAt" TIMESTAMPTZ(3),
    "scope" TEXT,
    "password" TEXT,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "updatedAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "Account_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Verification" (
    "id" TEXT NOT NULL,
    "identifier" TEXT NOT NULL,
    "value" TEXT NOT NULL,
    "expiresAt" TIMESTAMPTZ(3) NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "updatedAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "Verification_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Company" (
    "id" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "Company_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Membership" (
    "id" TEXT NOT NULL,
    "companyId" TEXT NOT NULL,
    "userId" TEXT NOT NULL,
    "roles" "Role"[],

    CONSTRAINT "Membership_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "ApiKey" (
    "id" TEXT NOT NULL,
    "companyId" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "secretHash" TEXT NOT NULL,
    "roles" "Role"[],
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "expiresAt" TIMESTAMPTZ(3),
    "revokedAt" TIMESTAMPTZ(3),

    CONSTRAINT "ApiKey_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Invitation" (
    "id" TEXT NOT NULL,
    "companyId" TEXT NOT NULL,
    "chainId" TEXT,
    "email" TEXT NOT NULL,
    "roles" "Role"[],
    "tokenHash" TEXT NOT NULL,
    "expiresAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "Invitation_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Notification" (
    "id" TEXT NOT NULL,
    "userId" TEXT NOT NULL,
    "companyId" TEXT NOT NULL,
    "cycleId" TEXT NOT NULL,
    "message" JSONB NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "readAt" TIMESTAMPTZ(3),

    CONSTRAINT "Notification_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "AuditEntry" (
    "id" TEXT NOT NULL,
    "companyId" TEXT NOT NULL,
    "cycleId" TEXT,
    "actor" TEXT NOT NULL,
    "action" TEXT NOT NULL,
    "message" JSONB NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "AuditEntry_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Setting" (
    "name" TEXT NOT NULL,
    "value" TEXT NOT NULL,

    CONSTRAINT "Setting_pkey" PRIMARY KEY ("name")
);

-- CreateTable
CREATE TABLE "WorkerBeat" (
    "id" TEXT NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "WorkerBeat_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "DataItems" (
    "datasetId" TEXT NOT NULL,
    "key" TEXT NOT NULL,
    "id" TEXT NOT NULL,
    "name" TEXT,
    "unit" TEXT,
    "size" DOUBLE PRECISION,

    CONSTRAINT "DataItems_pkey" PRIMARY KEY ("datasetId","key")
);

-- CreateTable
CREATE TABLE "DataSites" (
    "datasetId" TEXT NOT NULL,
    "key" TEXT NOT NULL,
    "id" TEXT NOT NULL,
    "storageCapacity" JSONB,
    "inboundCapacity" JSONB,
    "outboundCapacity" JSONB,

    CONSTRAINT "DataSites_pkey" PRIMARY KEY ("datasetId","key")
);

-- CreateTable
CREATE TABLE "DataBom" (
    "datasetId" TEXT NOT NULL,
    "key" TEXT NOT NULL,
    "item" TEXT NOT NULL,
    "component" TEXT NOT NULL,
    "quantity" DOUBLE PRECISION NOT NULL,

    CONSTRAINT "DataBom_pkey" PRIMARY KEY ("datasetId","key")
);

-- CreateTable
CREATE TABLE "DataStocks" (
    "datasetId" TEXT NOT NULL,
    "key" TEXT NOT NULL,
    "site" TEXT NOT NULL,
    "item" TEXT NOT NULL,
    "initial" DOUBLE PRECISION,
    "receipts" JSONB,
    "capacity" JSONB,
    "holdingCost" JSONB,
    "handlingCost" DOUBLE PRECISION,
    "safetyStock" JSONB,
    "safetyStockCost" DOUBLE PRECISION,
    "shortageCost" DOUBLE PRECISION,
    "inTransit" JSONB,

    CONSTRAINT "DataStocks_pkey" PRIMARY KEY ("datasetId","key")
);

-- CreateTable
CREATE TABLE "DataResources" (
    "datasetId" TEXT NOT NULL,
    "key" TEXT NOT NULL,
    "site" TEXT NOT NULL,
    "id" TEXT NOT NULL,
    "capacity" JSONB,
    "overtimeCapacity" JSONB,
    "oneItemPerPeriod" BOOLEAN,

    CONSTRAINT "DataResources_pkey" PRIMARY KEY ("datasetId","key")
);

-- CreateTable
CREATE TABLE "DataOperations" (
    "datasetId" TEXT NOT NULL,
    "key" TEXT NOT NULL,
    "site" TEXT NOT NULL,
    "item" TEXT NOT NULL,
    "resource" TEXT,
    "unitCost" JSONB,
    "overtimeUnitCost" JSONB,
    "capacity" JSONB,
    "capacityUse" DOUBLE PRECISION,
    "setupCost" JSONB,
    "setupTime" DOUBLE PRECISION,
    "changeoverCost" JSONB,
    "defectRate" DOUBLE PRECISION,
    "disposalCost" DOUBLE PRECISION,
    "leadTime" DOUBLE PRECISION,

    CONSTRAINT "DataOperations_pkey" PRIMARY KEY ("datasetId","key")
);

-- CreateTable
CREATE TABLE "DataPurchases" (
    "datasetId" TEXT NOT NULL,
    "key" TEXT NOT NULL,
    "site" TEXT NOT NULL,
    "item" TEXT NOT NULL,
    "unitCost" JSONB,
    "capacity" JSONB,
    "maxShare" DOUBLE PRECISION,

    CONSTRAINT "DataPurchases_pkey" PRIMARY KEY ("datasetId","key")
);

-- CreateTable
CREATE TABLE "DataTransfers" (
    "datasetId" TEXT NOT NULL,
    "key" TEXT NOT NULL,
    "from" TEXT NOT NULL,
    "to" TEXT NOT NULL,
    "item" TEXT NOT NULL,
    "capacity" JSONB,
    "leadTime" DOUBLE PRECISION,
    "lotSize" DOUBLE PRECISION,
    "minimum" DOUBLE PRECISION,
    "transportCost" JSONB,
    "fixedCost" JSONB,

    CONSTRAINT "DataTransfers_pkey" PRIMARY KEY ("datasetId","key")
);

-- CreateTable
CREATE TABLE "DataOutbound" (
    "datasetId" TEXT NOT NULL,
    "key" TEXT NOT NULL,
    "site" TEXT NOT NULL,
    "item" TEXT NOT NULL,
    "partner" TEXT NOT NULL,
    "partnerSite" TEXT NOT NULL,
    "forecast" JSONB,
    "transportCost" JSONB,
    "fixedCost" JSONB,

    CONSTRAINT "DataOutbound_pkey" PRIMARY KEY ("datasetId","key")
);

-- CreateTable
CREATE TABLE "DataInbound" (
    "datasetId" TEXT NOT NULL,
    "key" TEXT NOT NULL,
    "site" TEXT NOT NULL,
    "item" TEXT NOT NULL,
    "partner" TEXT NOT NULL,
    "partnerSite" TEXT NOT NULL,
    "reworkCost" DOUBLE PRECISION,

    CONSTRAINT "DataInbound_pkey" PRIMARY KEY ("datasetId","key")
);

-- CreateTable
CREATE TABLE "DataMarkets" (
    "datasetId" TEXT NOT NULL,
    "key" TEXT NOT NULL,
    "customer" TEXT NOT NULL,
    "item" TEXT NOT NULL,
    "unmet" TEXT,
    "backlog" DOUBLE PRECISION,
    "shortageCost" DOUBLE PRECISION,

    CONSTRAINT "DataMarkets_pkey" PRIMARY KEY ("datasetId","key")
);

-- CreateTable
CREATE TABLE "DataDemands" (
    "datasetId" TEXT NOT NULL,
    "key" TEXT NOT NULL,
    "customer" TEXT NOT NULL,
    "item" TEXT NOT NULL,
    "scenario" TEXT,
    "quantity" JSONB NOT NULL,

    CONSTRAINT "DataDemands_pkey" PRIMARY KEY ("datasetId","key")
);

-- CreateTable
CREATE TABLE "DataOutlets" (
    "datasetId" TEXT NOT NULL,
    "key" TEXT NOT NULL,
    "site" TEXT NOT NULL,
    "customer" TEXT NOT NULL,
    "item" TEXT NOT NULL,
    "price" JSONB,
    "deliveryCost" JSONB,
    "share" DOUBLE PRECISION,

    CONSTRAINT "DataOutlets_pkey" PRIMARY KEY ("datasetId","key")
);

-- CreateTable
CREATE TABLE "TermItems" (
    "cycleId" TEXT NOT NULL,
    "key" TEXT NOT NULL,
    "seenBy" TEXT[],
    "id" TEXT NOT NULL,
    "name" TEXT,
    "unit" TEXT,

    CONSTRAINT "TermItems_pkey" PRIMARY KEY ("cycleId","key")
);

-- CreateTable
CREATE TABLE "TermLanes" (
    "cycleId" TEXT NOT NULL,
    "key" TEXT NOT NULL,
    "seenBy" TEXT[],
    "seller" TEXT NOT NULL,
    "from" TEXT NOT NULL,
    "buyer" TEXT NOT NULL,
    "to" TEXT NOT NULL,
    "item" TEXT NOT NULL,
    "price" JSONB,
    "capacity" JSONB,
    "leadTime" DOUBLE PRECISION,
    "lotSize" DOUBLE PRECISION,
    "minimum" DOUBLE PRECISION,
    "defectiveShare" DOUBLE PRECISION,
    "defectivePrice" JSONB,
    "vendorManaged" BOOLEAN,
    "lowLevel" JSONB,
    "highLevel" JSONB,

    CONSTRAINT "TermLanes_pkey" PRIMARY KEY ("cycleId","key")
);

-- CreateTable
CREATE TABLE "TermItemCodes" (
    "cycleId" TEXT NOT NULL,
    "key" TEXT NOT NULL,
    "seenBy" TEXT[],
    "member" TEXT NOT NULL,
    "item" TEXT NOT NULL,
    "ownItem" TEXT NOT NULL,
    "factor" DOUBLE PRECISION,

    CONSTRAINT "TermItemCodes_pkey" PRIMARY KEY ("cycleId","key")
);

-- CreateTable
CREATE TABLE "TermDisclosures" (
    "cycleId" TEXT NOT NULL,
    "key" TEXT NOT NULL,
    "seenBy" TEXT[],
    "member" TEXT NOT NULL,
    "partner" TEXT NOT NULL,
    "forecasts" BOOLEAN,
    "stock" BOOLEAN,
    "capacity" BOOLEAN,

    CONSTRAINT "TermDisclosures_pkey" PRIMARY KEY ("cycleId","key")
);

-- CreateTable
CREATE TABLE "TermScenarios" (
    "cycleId" TEXT NOT NULL,
    "key" TEXT NOT NULL,
    "seenBy" TEXT[],
    "id" TEXT NOT NULL,
    "probability" DOUBLE PRECISION NOT NULL,

    CONSTRAINT "TermScenarios_pkey" PRIMARY KEY ("cycleId","key")
);

-- CreateIndex
CREATE UNIQUE INDEX "Cycle_chainId_number_key" ON "Cycle"("chainId", "number");

-- CreateIndex
CREATE INDEX "Participant_companyId_idx" ON "Participant"("companyId");

-- CreateIndex
CREATE UNIQUE INDEX "Participant_cycleId_code_key" ON "Participant"("cycleId", "code");

-- CreateIndex
CREATE INDEX "SharedMarket_cycleId_idx" ON "SharedMarket"("cycleId");

-- CreateIndex
CREATE INDEX "Dataset_companyId_chainId_idx" ON "Dataset"("companyId", "chainId");

-- CreateIndex
CREATE INDEX "Solve_cycleId_idx" ON "Solve"("cycleId");

-- CreateIndex
CREATE INDEX "Plan_cycleId_idx" ON "Plan"("cycleId");

-- CreateIndex
CREATE UNIQUE INDEX "Plan_solveId_kind_key" ON "Plan"("solveId", "kind");

-- CreateIndex
CREATE UNIQUE INDEX "Exception_cycleId_companyId_kind_subject_key" ON "Exception"("cycleId", "companyId", "kind", "subject");

-- CreateIndex
CREATE INDEX "Comment_cycleId_id_idx" ON "Comment"("cycleId", "id");

-- CreateIndex
CREATE INDEX "Order_buyerId_cycleId_idx" ON "Order"("buyerId", "cycleId");

-- CreateIndex
CREATE INDEX "Order_sellerId_cycleId_idx" ON "Order"("sellerId", "cycleId");

-- CreateIndex
CREATE UNIQUE INDEX "Order_cycleId_lineKey_period_extra_key" ON "Order"("cycleId", "lineKey", "period", "extra");

-- CreateIndex
CREATE UNIQUE INDEX "OrderStep_orderId_kind_reference_key" ON "OrderStep"("orderId", "kind", "reference");

-- CreateIndex
CREATE UNIQUE INDEX "User_email_key" ON "User"("email");

-- CreateIndex
CREATE UNIQUE INDEX "Session_token_key" ON "Session"("token");

-- CreateIndex
CREATE INDEX "Session_userId_idx" ON "Session"("userId");

-- CreateIndex
CREATE INDEX "Account_userId_idx" ON "Account"("userId");

-- CreateIndex
CREATE INDEX "Verification_identifier_idx" ON "Verification"("identifier");

-- CreateIndex
CREATE INDEX "Membership_userId_idx" ON "Membership"("userId");

-- CreateIndex
CREATE UNIQUE INDEX "Membership_companyId_userId_key" ON "Membership"("companyId", "userId");

-- CreateIndex
CREATE UNIQUE INDEX "ApiKey_secretHash_key" ON "ApiKey"("secretHash");

-- CreateIndex
CREATE INDEX "ApiKey_companyId_idx" ON "ApiKey"("companyId");

-- CreateIndex
CREATE UNIQUE INDEX "Invitation_tokenHash_key" ON "Invitation"("tokenHash");

-- CreateIndex
CREATE INDEX "Invitation_companyId_idx" ON "Invitation"("companyId");

-- CreateIndex
CREATE INDEX "Invitation_chainId_idx" ON "Invitation"("chainId");

-- CreateIndex
CREATE INDEX "Notification_userId_companyId_id_idx" ON "Notification"("userId", "companyId", "id");

-- CreateIndex
CREATE INDEX "AuditEntry_companyId_id_idx" ON "AuditEntry"("companyId", "id");

-- AddForeignKey
ALTER TABLE "Cycle" ADD CONSTRAINT "Cycle_chainId_fkey" FOREIGN KEY ("chainId") REFERENCES "Chain"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Participant" ADD CONSTRAINT "Participant_cycleId_fkey" FOREIGN KEY ("cycleId") REFERENCES "Cycle"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Participant" ADD CONSTRAINT "Participant_companyId_fkey" FOREIGN KEY ("companyId") REFERENCES "Company"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "SharedMarket" ADD CONSTRAINT "SharedMarket_cycleId_fkey" FOREIGN KEY ("cycleId") REFERENCES "Cycle"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Dataset" ADD CONSTRAINT "Dataset_chainId_fkey" FOREIGN KEY ("chainId") REFERENCES "Chain"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Dataset" ADD CONSTRAINT "Dataset_companyId_fkey" FOREIGN KEY ("companyId") REFERENCES "Company"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Solve" ADD CONSTRAINT "Solve_cycleId_fkey" FOREIGN KEY ("cycleId") REFERENCES "Cycle"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "SolveInput" ADD CONSTRAINT "SolveInput_solveId_fkey" FOREIGN KEY ("solveId") REFERENCES "Solve"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "SolveReasons" ADD CONSTRAINT "SolveReasons_solveId_fkey" FOREIGN KEY ("solveId") REFERENCES "Solve"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Plan" ADD CONSTRAINT "Plan_cycleId_fkey" FOREIGN KEY ("cycleId") REFERENCES "Cycle"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Plan" ADD CONSTRAINT "Plan_solveId_fkey" FOREIGN KEY ("solveId") REFERENCES "Solve"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "WholePlan" ADD CONSTRAINT "WholePlan_planId_fkey" FOREIGN KEY ("planId") REFERENCES "Plan"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "PlanView" ADD CONSTRAINT "PlanView_planId_fkey" FOREIGN KEY ("planId") REFERENCES "Plan"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Publication" ADD CONSTRAINT "Publication_cycleId_fkey" FOREIGN KEY ("cycleId") REFERENCES "Cycle"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Exception" ADD CONSTRAINT "Exception_cycleId_fkey" FOREIGN KEY ("cycleId") REFERENCES "Cycle"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Comment" ADD CONSTRAINT "Comment_cycleId_fkey" FOREIGN KEY ("cycleId") REFERENCES "Cycle"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Order" ADD CONSTRAINT "Order_cycleId_fkey" FOREIGN KEY ("cycleId") REFERENCES "Cycle"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "OrderSide" ADD CONSTRAINT "OrderSide_orderId_fkey" FOREIGN KEY ("orderId") REFERENCES "Order"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "OrderStep" ADD CONSTRAINT "OrderStep_orderId_fkey" FOREIGN KEY ("orderId") REFERENCES "Order"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Actual" ADD CONSTRAINT "Actual_cycleId_fkey" FOREIGN KEY ("cycleId") REFERENCES "Cycle"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Closing" ADD CONSTRAINT "Closing_cycleId_fkey" FOREIGN KEY ("cycleId") REFERENCES "Cycle"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "MemberResult" ADD CONSTRAINT "MemberResult_cycleId_fkey" FOREIGN KEY ("cycleId") REFERENCES "Cycle"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Payment" ADD CONSTRAINT "Payment_cycleId_fkey" FOREIGN KEY ("cycleId") REFERENCES "Cycle"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "SettledPeriod" ADD CONSTRAINT "SettledPeriod_chainId_fkey" FOREIGN KEY ("chainId") REFERENCES "Chain"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Session" ADD CONSTRAINT "Session_userId_fkey" FOREIGN KEY ("userId") REFERENCES "User"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Account" ADD CONSTRAINT "Account_userId_fkey" FOREIGN KEY ("userId") REFERENCES "User"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Membership" ADD CONSTRAINT "Membership_companyId_fkey" FOREIGN KEY ("companyId") REFERENCES "Company"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Membership" ADD CONSTRAINT "Membership_userId_fkey" FOREIGN KEY ("userId") REFERENCES "User"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "ApiKey" ADD CONSTRAINT "ApiKey_companyId_fkey" FOREIGN KEY ("companyId") REFERENCES "Company"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Invitation" ADD CONSTRAINT "Invitation_companyId_fkey" FOREIGN KEY ("companyId") REFERENCES "Company"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Invitation" ADD CONSTRAINT "Invitation_chainId_fkey" FOREIGN KEY ("chainId") REFERENCES "Chain"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Notification" ADD CONSTRAINT "Notification_userId_fkey" FOREIGN KEY ("userId") REFERENCES "User"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Notification" ADD CONSTRAINT "Notification_cycleId_fkey" FOREIGN KEY ("cycleId") REFERENCES "Cycle"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "DataItems" ADD CONSTRAINT "DataItems_datasetId_fkey" FOREIGN KEY ("datasetId") REFERENCES "Dataset"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "DataSites" ADD CONSTRAINT "DataSites_datasetId_fkey" FOREIGN KEY ("datasetId") REFERENCES "Dataset"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "DataBom" ADD CONSTRAINT "DataBom_datasetId_fkey" FOREIGN KEY ("datasetId") REFERENCES "Dataset"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "DataStocks" ADD CONSTRAINT "DataStocks_datasetId_fkey" FOREIGN KEY ("datasetId") REFERENCES "Dataset"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "DataResources" ADD CONSTRAINT "DataResources_datasetId_fkey" FOREIGN KEY ("datasetId") REFERENCES "Dataset"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "DataOperations" ADD CONSTRAINT "DataOperations_datasetId_fkey" FOREIGN KEY ("datasetId") REFERENCES "Dataset"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "DataPurchases" ADD CONSTRAINT "DataPurchases_datasetId_fkey" FOREIGN KEY ("datasetId") REFERENCES "Dataset"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "DataTransfers" ADD CONSTRAINT "DataTransfers_datasetId_fkey" FOREIGN KEY ("datasetId") REFERENCES "Dataset"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "DataOutbound" ADD CONSTRAINT "DataOutbound_datasetId_fkey" FOREIGN KEY ("datasetId") REFERENCES "Dataset"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "DataInbound" ADD CONSTRAINT "DataInbound_datasetId_fkey" FOREIGN KEY ("datasetId") REFERENCES "Dataset"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "DataMarkets" ADD CONSTRAINT "DataMarkets_datasetId_fkey" FOREIGN KEY ("datasetId") REFERENCES "Dataset"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "DataDemands" ADD CONSTRAINT "DataDemands_datasetId_fkey" FOREIGN KEY ("datasetId") REFERENCES "Dataset"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "DataOutlets" ADD CONSTRAINT "DataOutlets_datasetId_fkey" FOREIGN KEY ("datasetId") REFERENCES "Dataset"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "TermItems" ADD CONSTRAINT "TermItems_cycleId_fkey" FOREIGN KEY ("cycleId") REFERENCES "Cycle"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "TermLanes" ADD CONSTRAINT "TermLanes_cycleId_fkey" FOREIGN KEY ("cycleId") REFERENCES "Cycle"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "TermItemCodes" ADD CONSTRAINT "TermItemCodes_cycleId_fkey" FOREIGN KEY ("cycleId") REFERENCES "Cycle"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "TermDisclosures" ADD CONSTRAINT "TermDisclosures_cycleId_fkey" FOREIGN KEY ("cycleId") REFERENCES "Cycle"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "TermScenarios" ADD CONSTRAINT "TermScenarios_cycleId_fkey" FOREIGN KEY ("cycleId") REFERENCES "Cycle"("id") ON DELETE CASCADE ON UPDATE CASCADE;
