ALTER TABLE "ImportPart" ADD COLUMN "bytes" INTEGER NOT NULL DEFAULT 0, ADD COLUMN "offset" INTEGER;

UPDATE "ImportPart" SET "bytes" = length(rtrim("base64", '=')) * 3 / 4 WHERE "name" NOT IN ('', E'\n');

-- The parts of large requests, until the last has come. No company's role can read them, and no backup holds them.
CREATE UNLOGGED TABLE limits.request_parts (
  sender text,
  request text,
  position integer,
  bytes bytea NOT NULL,
  at timestamptz NOT NULL DEFAULT now(),
  PRIMARY KEY (sender, request, position)
);
