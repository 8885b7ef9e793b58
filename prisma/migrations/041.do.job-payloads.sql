-- graphile-worker's public view of its jobs leaves out their payloads, which a backup needs. So they are kept here too.
CREATE SCHEMA queue;

CREATE TABLE queue.payloads (
    id BIGINT PRIMARY KEY,
    payload JSON NOT NULL
);

CREATE FUNCTION queue.add_job(task TEXT, given JSON, line TEXT, due TIMESTAMPTZ, key TEXT, rank INTEGER)
RETURNS void LANGUAGE plpgsql AS $$
BEGIN
  INSERT INTO queue.payloads
  SELECT job.id, given
  FROM graphile_worker.add_job(task, given, queue_name => line, run_at => due, job_key => key, priority => rank) AS job
  WHERE job.id IS NOT NULL
  ON CONFLICT (id) DO UPDATE SET payload = excluded.payload;
END $$;
