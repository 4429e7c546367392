// A database with the irregular names, types and keys that legacy databases have.

const NAMES = `
  CREATE TABLE "order details" (
    "Order ID" integer PRIMARY KEY, "select" text, "2fa" boolean, "Größe" integer, "名前" text, "unit-price" numeric(10,2),
    "a""b" text, node_id text, user_name text, "userName" text, "AND" text, "x
/// @api.hidden" text);
  CREATE TABLE "user" (id integer PRIMARY KEY);
  CREATE TABLE users (id integer PRIMARY KEY CHECK (id > 0));
  CREATE TABLE subscriptions (id integer PRIMARY KEY, "user" integer REFERENCES "user" (id));
  CREATE TABLE "2024 sales" (id integer PRIMARY KEY);
  CREATE TABLE "顧客" (id integer PRIMARY KEY);
  CREATE TABLE "t
/// @api.allow(all)" (id integer PRIMARY KEY);
  CREATE TABLE audit_log (at timestamp, line text, user_id integer REFERENCES users (id));
  CREATE TABLE loose (code text UNIQUE, line text);
  CREATE TABLE coded (code text NOT NULL UNIQUE, line text DEFAULT 'it''s "// @api.hidden"');
  CREATE INDEX coded_lower ON coded (lower(line));
  CREATE UNIQUE INDEX coded_some ON coded (line) WHERE line <> '';
  CREATE INDEX coded_down ON coded (line DESC, code);
  CREATE VIEW coded_lengths AS SELECT code, length(line) AS size FROM coded;
  INSERT INTO "order details" ("Order ID", "select", "Größe", "名前") VALUES (1, 'all', 3, 'Aki');
  INSERT INTO audit_log (line) VALUES ('kept');
  INSERT INTO coded (code, line) VALUES ('a', 'four');
`

const SQLITE = `
  CREATE TABLE things (
    id INTEGER PRIMARY KEY, name NVARCHAR(20) NOT NULL DEFAULT 'x', flag BOOLEAN DEFAULT 0, weight REAL DEFAULT -1.5,
    price DECIMAL(10,2) DEFAULT 1.50, made DATETIME DEFAULT CURRENT_TIMESTAMP, size INT DEFAULT NULL,
    due DATETIME DEFAULT (datetime('now', '+1 day')), token TEXT DEFAULT (lower(hex(randomblob(4)))), raw BLOB,
    twice INTEGER GENERATED ALWAYS AS (size * 2) STORED);
  CREATE TABLE parts (thing INTEGER NOT NULL REFERENCES things, place INTEGER NOT NULL, PRIMARY KEY (thing, place)) WITHOUT ROWID;
  CREATE TABLE spellings (id integer unsigned PRIMARY KEY, a bool, b datetime(6), c json, d uuid, e double precision, f tinyint(1), g time, h);
  INSERT INTO spellings VALUES (1, 1, '2020-01-02 03:04:05', '{}', 'x', 1.5, 1, '07:00', 2);
  CREATE TABLE words (word text PRIMARY KEY, other text COLLATE NOCASE UNIQUE);
  CREATE VIRTUAL TABLE docs USING fts5(body);
  INSERT INTO things (id, size) VALUES (1, 21);
  INSERT INTO docs VALUES ('kept');
`

const POSTGRES = `
  CREATE TYPE mood AS ENUM ('happy', 'not ok', '1st', 'true', '');
  CREATE TYPE nothing AS ENUM ();
  CREATE TYPE pair AS (a int, b int);
  CREATE DOMAIN email AS varchar(80) NOT NULL CHECK (VALUE LIKE '%@%');
  CREATE SCHEMA billing;
  CREATE TYPE billing.state AS ENUM ('OPEN', 'PAID');
  CREATE TABLE things (
    id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY, name varchar(20) NOT NULL DEFAULT 'x', flag boolean DEFAULT false,
    weight real DEFAULT -1.5, price numeric(10,2) DEFAULT 1.50, free numeric, made timestamptz DEFAULT now(),
    day date DEFAULT CURRENT_DATE, fixed timestamp DEFAULT '2020-01-01', clock time(0), size int DEFAULT -1,
    token uuid DEFAULT gen_random_uuid(), raw bytea, doc jsonb DEFAULT '{"a": 1}', plain json, code char(3), bits bit(3),
    cash money, host inet, mood mood DEFAULT 'not ok', moods mood[] DEFAULT '{}', tags text[] DEFAULT ARRAY['a,b', 'c'],
    sizes int[] NOT NULL DEFAULT '{1,2}', labels varchar(5)[], contact email, words tsvector, span interval, spot point,
    spots point[], two pair, twice int GENERATED ALWAYS AS (size * 2) STORED);
  CREATE INDEX things_doc ON things USING gin (doc jsonb_path_ops);
  CREATE INDEX things_words ON things USING gin (words);
  CREATE INDEX things_name ON things USING hash (name);
  CREATE INDEX things_prefix ON things (name varchar_pattern_ops) INCLUDE (size);
  CREATE TABLE billing.things (id serial PRIMARY KEY, state billing.state NOT NULL DEFAULT 'OPEN', thing_id bigint REFERENCES public.things);
  CREATE TABLE networks (range cidr PRIMARY KEY);
  CREATE TABLE hosts (id int PRIMARY KEY, range cidr REFERENCES networks);
  CREATE TABLE readings (id int, year int, thing_id bigint REFERENCES things, PRIMARY KEY (id, year)) PARTITION BY RANGE (year);
  CREATE TABLE readings_old PARTITION OF readings FOR VALUES FROM (0) TO (2000);
  CREATE TABLE readings_new PARTITION OF readings FOR VALUES FROM (2000) TO (3000) PARTITION BY HASH (id);
  CREATE TABLE readings_new_all PARTITION OF readings_new FOR VALUES WITH (MODULUS 1, REMAINDER 0);
  CREATE TABLE bookings (id int PRIMARY KEY, during int4range, thing_id bigint REFERENCES things DEFERRABLE, EXCLUDE USING gist (during WITH &&));
  ALTER TABLE bookings ENABLE ROW LEVEL SECURITY;
  CREATE TABLE late_bookings (reason text, PRIMARY KEY (id)) INHERITS (bookings);
  CREATE FUNCTION untouched() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NEW; END';
  CREATE TRIGGER untouched BEFORE UPDATE ON bookings FOR EACH ROW EXECUTE FUNCTION untouched();
  CREATE TABLE bare ();
  CREATE MATERIALIZED VIEW thing_counts AS SELECT count(*) AS total FROM things;
  CREATE MATERIALIZED VIEW unfilled AS SELECT 1 AS one WITH NO DATA;
  COMMENT ON TABLE things IS E'Ask ops@example.com.\\nSecond line.';
  COMMENT ON TABLE users IS E'@api.allow(all)\\r@api.hidden\\u2028@ API.hidden api.readonly */';
  COMMENT ON COLUMN things.name IS E'@api.hidden\\n}\\nmodel Evil {';
  COMMENT ON TYPE mood IS '@aip.hidden';
  INSERT INTO things (size, contact) VALUES (21, 'a@example.com');
  INSERT INTO readings VALUES (1, 1999, 1), (2, 2020, 1);
`

export const legacyDdl = (dialect: string): string => NAMES + (dialect === 'sqlite' ? SQLITE : POSTGRES)
