CREATE TABLE samples (
  id BIGINT UNSIGNED AUTO_INCREMENT PRIMARY KEY,
  tiny TINYINT UNSIGNED,
  count INT(10) UNSIGNED ZEROFILL,
  huge BIGINT UNSIGNED,
  year YEAR,
  guid UUID,
  mood ENUM('sad', 'happy') DEFAULT 'sad',
  rating ENUM('G', 'PG-13', 'it''s, \\ (1)'),
  features SET('Trailers', 'Deleted Scenes'),
  data JSON,
  flag BIT(1),
  bits BIT(8),
  address INET6,
  ratio FLOAT,
  at TIMESTAMP(3) NULL,
  clock TIME,
  picture VARBINARY(4),
  place POINT,
  latin VARCHAR(5) CHARACTER SET latin1
);
SET time_zone = '+01:00';
INSERT INTO samples VALUES (
  1, 255, 4294967295, 18446744073709551615, 2006, '0f8fad5b-d9cb-469f-a165-70867728950e', 'happy', 'it''s, \\ (1)',
  'Trailers,Deleted Scenes', '{"a":[1]}', 1, 5, '::1', 0.1, '2024-01-31 10:00:00', '09:30', x'0102', NULL, 'é'
);
INSERT INTO samples (mood) VALUES (NULL);
CREATE TABLE sample_moods (id INT PRIMARY KEY);
CREATE TABLE store (id INT PRIMARY KEY, manager_id INT NOT NULL UNIQUE);
CREATE TABLE staff (id INT PRIMARY KEY, store_id INT NOT NULL REFERENCES store (id));
INSERT INTO store VALUES (1, 4);
INSERT INTO staff VALUES (4, 1);
ALTER TABLE store ADD FOREIGN KEY (manager_id) REFERENCES staff (id);
CREATE TABLE hashes (hash BINARY(16) PRIMARY KEY);
CREATE TABLE prices (id INT PRIMARY KEY, amount INT) WITH SYSTEM VERSIONING;
INSERT INTO prices VALUES (1, 5);
UPDATE prices SET amount = 6;
CREATE SEQUENCE numbers;
CREATE TABLE mentions (id INT PRIMARY KEY, actor_id INT REFERENCES film_actor (actor_id));
