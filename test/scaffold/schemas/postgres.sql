CREATE TYPE mood AS ENUM ('sad', 'happy');
CREATE TYPE rating AS ENUM ('G', 'PG-13');
CREATE TYPE pair AS (a int, b int);
CREATE DOMAIN email AS varchar(30);
CREATE TABLE samples (
  id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  guid uuid DEFAULT gen_random_uuid(),
  mood mood DEFAULT 'sad',
  rating rating,
  moods mood[],
  tags varchar(5)[] DEFAULT '{}',
  scores int[],
  grid int[][],
  data jsonb DEFAULT '{}',
  plain json,
  email email,
  address inet,
  wait interval,
  amount numeric,
  ratio real,
  at timestamptz,
  clock time,
  picture bytea,
  span int4range,
  words tsvector,
  pair pair,
  place point,
  film_id bigint REFERENCES film,
  waits interval[]
);
INSERT INTO samples VALUES (
  DEFAULT, '0f8fad5b-d9cb-469f-a165-70867728950e', 'happy', 'PG-13', '{sad,happy}', '{a,b}', '{1,NULL}', NULL,
  '{"a":[1]}', '"text"', 'a@b.c', '10.0.0.1', '1 day 2 hours', 1.5, 0.1, '2024-01-31 10:00:00+01', '09:30', '\x0102',
  '[1,3)', NULL, NULL, NULL, 2
);
INSERT INTO samples (guid, mood, tags, data) VALUES (NULL, NULL, NULL, NULL);
CREATE TABLE sample_moods (id serial PRIMARY KEY);
CREATE TABLE store (id int PRIMARY KEY, manager_id int NOT NULL UNIQUE);
CREATE TABLE staff (id int PRIMARY KEY, store_id int NOT NULL REFERENCES store);
INSERT INTO store VALUES (1, 4);
INSERT INTO staff VALUES (4, 1);
ALTER TABLE store ADD FOREIGN KEY (manager_id) REFERENCES staff;
CREATE TABLE hashes (hash bytea PRIMARY KEY);
CREATE TABLE hosts (address inet PRIMARY KEY);
INSERT INTO hosts VALUES ('10.0.0.1');
ALTER TABLE samples ADD FOREIGN KEY (address) REFERENCES hosts;
CREATE TABLE payments (id int, year int, PRIMARY KEY (id, year)) PARTITION BY LIST (year);
CREATE TABLE payments_2024 PARTITION OF payments FOR VALUES IN (2024);
INSERT INTO payments VALUES (1, 2024);
CREATE MATERIALIZED VIEW titles AS SELECT title, length FROM film;
CREATE UNIQUE INDEX ON titles (title) INCLUDE (length);
CREATE TABLE visits (n int);
CREATE FUNCTION visit() RETURNS int LANGUAGE sql AS 'INSERT INTO visits VALUES (1) RETURNING n';
CREATE VIEW writing AS SELECT visit() AS id;
CREATE SCHEMA sales;
CREATE TABLE sales.users (id int PRIMARY KEY, film_id int REFERENCES public.film);
CREATE TABLE sales.favourites (user_id int REFERENCES sales.users, actor_id int REFERENCES public.actor);
INSERT INTO sales.users VALUES (9, 2);
INSERT INTO sales.favourites VALUES (9, 2);
CREATE SCHEMA private;
CREATE TABLE private.salaries (id int PRIMARY KEY);
