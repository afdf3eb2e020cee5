CREATE TABLE samples (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  millis INTEGER,
  count integer unsigned,
  name NVARCHAR(10) DEFAULT 'it''s',
  ratio DOUBLE,
  at datetime(6),
  clock TIME,
  data JSON,
  picture BLOB,
  untyped,
  mixed WHATEVER,
  flag tinyint(1),
  doubled INT AS (count * 2),
  film VARCHAR(9) REFERENCES FILM,
  gone_id INT REFERENCES gone (id)
);
PRAGMA foreign_keys = OFF;
INSERT INTO samples VALUES
  (1, 1700000000000, 3, 'a', 0.5, '2024-01-31 10:00:00.123456', '09:30:00', '{"a":[1]}', x'0102', 1.5, 1, 1, '2', 1),
  (2, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'x', NULL, NULL, NULL);
CREATE TABLE store (id INTEGER PRIMARY KEY, manager_id INT NOT NULL UNIQUE REFERENCES staff);
CREATE TABLE staff (id INT PRIMARY KEY, store_id INT NOT NULL REFERENCES store) WITHOUT ROWID;
INSERT INTO store VALUES (1, 4);
INSERT INTO staff VALUES (4, 1);
CREATE TABLE legacy (id INT PRIMARY KEY, active BOOLEAN, created DATETIME, day DATE, guid UUID, blank);
INSERT INTO legacy VALUES (1, 'f', 1700000000000, '2024-01-31 10:00:00', x'0102', NULL);
CREATE TABLE hashes (hash BLOB PRIMARY KEY);
CREATE VIRTUAL TABLE notes USING fts5(body);
CREATE VIEW broken AS SELECT id FROM gone;
