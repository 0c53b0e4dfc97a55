-- Makes the database and its two roles. Run it with psql 15 or later, as a superuser; it is safe to repeat.
-- `tsr migrate` then grants the runtime role its tables.
\set ON_ERROR_STOP on
\getenv owner_password TSR_OWNER_PASSWORD
\getenv runtime_password TSR_RUNTIME_PASSWORD

SELECT format('CREATE ROLE %I LOGIN', name) FROM unnest(ARRAY['tsr_owner', 'tsr']) AS name
WHERE NOT EXISTS (SELECT FROM pg_roles WHERE rolname = name) \gexec
ALTER ROLE tsr_owner PASSWORD :'owner_password';
ALTER ROLE tsr PASSWORD :'runtime_password';

SELECT 'CREATE DATABASE tsr OWNER tsr_owner ENCODING UTF8 TEMPLATE template0'
WHERE NOT EXISTS (SELECT FROM pg_database WHERE datname = 'tsr') \gexec

-- With no table of its own, not even a temporary one, the runtime role cannot put a false log before the real one.
REVOKE ALL ON DATABASE tsr FROM PUBLIC;
GRANT CONNECT ON DATABASE tsr TO tsr;
\connect tsr
REVOKE CREATE ON SCHEMA public FROM PUBLIC;
