-- Every read on a company's behalf runs as this role, with app.company set. It can read only what a policy below
-- allows, and write nothing. A table that is not named here is closed to it.
DO $$ BEGIN
  IF NOT EXISTS (SELECT FROM pg_roles WHERE rolname = 'chainplan_member') THEN
    CREATE ROLE chainplan_member NOLOGIN;
  END IF;
EXCEPTION WHEN unique_violation OR duplicate_object THEN NULL; -- Roles belong to the cluster, and others may share it.
END $$;

DO $$ BEGIN
  SET LOCAL ROLE chainplan_member;
  RESET ROLE;
EXCEPTION WHEN insufficient_privilege THEN
  GRANT chainplan_member TO CURRENT_USER;
END $$;

CREATE FUNCTION own_company() RETURNS text LANGUAGE sql STABLE
  RETURN nullif(current_setting('app.company', true), '');

CREATE FUNCTION own_cycles() RETURNS SETOF text LANGUAGE sql STABLE SECURITY DEFINER
BEGIN ATOMIC
  SELECT "cycleId" FROM "Participant" WHERE "companyId" = own_company();
END;

CREATE PROCEDURE let_members_read(tables text[], condition text) LANGUAGE plpgsql AS $$
DECLARE name text;
BEGIN
  FOREACH name IN ARRAY tables LOOP
    EXECUTE format('ALTER TABLE %I ENABLE ROW LEVEL SECURITY', name);
    EXECUTE format('GRANT SELECT ON %I TO chainplan_member', name);
    EXECUTE format('CREATE POLICY members ON %I FOR SELECT TO chainplan_member USING (%s)', name, condition);
  END LOOP;
END $$;

CALL let_members_read(ARRAY[
  'Membership', 'ApiKey', 'Invitation', 'Notification', 'AuditEntry', 'Dataset', 'SolveReasons',
  'PlanView', 'Exception', 'OrderSide', 'Actual', 'MemberResult'
], '"companyId" = own_company()');

CALL let_members_read(ARRAY[
  'DataItems', 'DataSites', 'DataBom', 'DataStocks', 'DataResources', 'DataOperations',
  'DataPurchases', 'DataTransfers', 'DataOutbound', 'DataInbound', 'DataMarkets', 'DataDemands',
  'DataOutlets'
], '"datasetId" IN (SELECT id FROM "Dataset")');

CALL let_members_read(ARRAY[
  'SharedMarket', 'Comment', 'TermItems', 'TermLanes', 'TermItemCodes', 'TermDisclosures',
  'TermScenarios'
], '"cycleId" IN (SELECT own_cycles()) AND (cardinality("seenBy") = 0 OR own_company() = ANY ("seenBy"))');

CALL let_members_read(ARRAY['Company'], 'id = own_company()');
CALL let_members_read(ARRAY['User'], 'id IN (SELECT "userId" FROM "Membership")');
CALL let_members_read(ARRAY['Cycle'], 'id IN (SELECT own_cycles())');
CALL let_members_read(ARRAY['Chain'], 'EXISTS (SELECT FROM "Cycle" WHERE "chainId" = "Chain".id)');
CALL let_members_read(ARRAY['Participant'], '"cycleId" IN (SELECT own_cycles())');
CALL let_members_read(ARRAY['Solve'],
  $$"cycleId" IN (SELECT own_cycles()) AND ("companyId" = own_company() OR kind IN ('JOINT', 'OUTLOOK'))$$);
CALL let_members_read(ARRAY['Plan'],
  '"cycleId" IN (SELECT own_cycles()) AND ("ownerId" IS NULL OR "ownerId" = own_company())');
CALL let_members_read(ARRAY['Publication'], 'own_company() IN ("ownerId", "readerId")');
CALL let_members_read(ARRAY['Order'], 'own_company() IN ("buyerId", "sellerId")');
CALL let_members_read(ARRAY['OrderStep'], 'EXISTS (SELECT FROM "Order" WHERE id = "orderId")');
CALL let_members_read(ARRAY['Payment'], 'own_company() IN ("payerId", "payeeId")');
