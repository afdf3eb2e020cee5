-- For all three databases. SERIAL_KEY, STAMP and the quotes are replaced for each.

-- In the manner of Sakila: singular names, two foreign keys to one table, and views.
CREATE TABLE language (language_id SERIAL_KEY, name CHAR(7) NOT NULL);
CREATE TABLE film (
  film_id SERIAL_KEY,
  title VARCHAR(255) NOT NULL,
  language_id INT NOT NULL,
  original_language_id INT,
  rental_rate DECIMAL(4,2) NOT NULL DEFAULT 4.99,
  length SMALLINT,
  hours DECIMAL(4,2) GENERATED ALWAYS AS (length / 60.0) STORED,
  FOREIGN KEY (language_id) REFERENCES language (language_id),
  FOREIGN KEY (original_language_id) REFERENCES language (language_id) ON DELETE SET NULL
);
CREATE TABLE actor (actor_id SERIAL_KEY, last_name VARCHAR(45) NOT NULL);
CREATE TABLE film_actor (
  actor_id INT NOT NULL,
  film_id INT NOT NULL,
  last_update STAMP NOT NULL DEFAULT CURRENT_TIMESTAMP,
  PRIMARY KEY (actor_id, film_id),
  FOREIGN KEY (actor_id) REFERENCES actor (actor_id),
  FOREIGN KEY (film_id) REFERENCES film (film_id) ON DELETE CASCADE
);
CREATE VIEW film_list AS SELECT film_id, title, length * 2 AS twice FROM film;
CREATE VIEW film_cast AS SELECT film_id, actor_id FROM film_actor;
CREATE VIEW film_totals AS SELECT COUNT(*) AS films FROM film;
INSERT INTO language (name) VALUES ('English'), ('Italian');
INSERT INTO film (title, language_id, original_language_id, length) VALUES ('Alien', 1, NULL, 90), ('Roma', 1, 2, 120);
INSERT INTO actor (last_name) VALUES ('Weaver'), ('Hurt');
INSERT INTO film_actor VALUES (1, 1, '2006-02-15 05:05:03'), (2, 1, '2006-02-15 05:05:03');

-- In the manner of Chinook: PascalCase, a self-reference and a junction table.
CREATE TABLE "Employee" (
  "EmployeeId" INT NOT NULL PRIMARY KEY,
  "BirthDate" DATE,
  "ReportsTo" INT,
  FOREIGN KEY ("ReportsTo") REFERENCES "Employee" ("EmployeeId")
);
CREATE TABLE "Playlist" ("PlaylistId" INT NOT NULL PRIMARY KEY, "Name" VARCHAR(120));
CREATE TABLE "Track" ("TrackId" INT NOT NULL PRIMARY KEY, "ISRCCode" VARCHAR(12), "Bytes" BIGINT);
CREATE TABLE "PlaylistTrack" (
  "PlaylistId" INT NOT NULL,
  "TrackId" INT NOT NULL,
  PRIMARY KEY ("PlaylistId", "TrackId"),
  FOREIGN KEY ("PlaylistId") REFERENCES "Playlist" ("PlaylistId"),
  FOREIGN KEY ("TrackId") REFERENCES "Track" ("TrackId")
);
INSERT INTO "Employee" VALUES (1, '1962-02-18', NULL), (2, NULL, 1);
INSERT INTO "Playlist" VALUES (1, 'Rock'), (2, 'Empty');
INSERT INTO "Track" VALUES (7, 'A', 9007199254740993), (8, NULL, 5);
INSERT INTO "PlaylistTrack" VALUES (1, 7), (1, 8);

-- In the manner of Rails: plural names, secrets, bookkeeping, and junction tables with no key.
CREATE TABLE schema_migrations (version VARCHAR(255) NOT NULL PRIMARY KEY);
CREATE TABLE countries (id SERIAL_KEY, iso_code CHAR(2) NOT NULL UNIQUE);
CREATE TABLE users (
  id SERIAL_KEY,
  password_digest VARCHAR(60) NOT NULL,
  admin BOOLEAN NOT NULL DEFAULT FALSE,
  country CHAR(2),
  FOREIGN KEY (country) REFERENCES countries (iso_code)
);
CREATE TABLE profiles (user_id INT NOT NULL PRIMARY KEY, bio TEXT, FOREIGN KEY (user_id) REFERENCES users (id));
CREATE TABLE categories (id SERIAL_KEY, parent_id INT, FOREIGN KEY (parent_id) REFERENCES categories (id));
CREATE TABLE categories_users (
  category_id INT NOT NULL,
  user_id INT NOT NULL,
  FOREIGN KEY (category_id) REFERENCES categories (id),
  FOREIGN KEY (user_id) REFERENCES users (id)
);
CREATE TABLE follows (
  follower_id INT NOT NULL,
  followed_id INT NOT NULL,
  PRIMARY KEY (follower_id, followed_id),
  FOREIGN KEY (follower_id) REFERENCES users (id),
  FOREIGN KEY (followed_id) REFERENCES users (id)
);
CREATE TABLE audit_log (message TEXT);
CREATE TABLE settings (name VARCHAR(20) NOT NULL UNIQUE, value TEXT);
INSERT INTO countries (iso_code) VALUES ('FR'), ('NO');
INSERT INTO users (password_digest, admin, country) VALUES ('x', TRUE, 'NO'), ('y', FALSE, NULL);
INSERT INTO profiles VALUES (2, 'Second');
INSERT INTO categories (parent_id) VALUES (NULL), (1);
INSERT INTO categories_users VALUES (2, 1), (2, 1);
INSERT INTO follows VALUES (2, 1);
INSERT INTO settings VALUES ('theme', 'dark');

-- Composite foreign keys, which share a column and are not in the order of the key.
CREATE TABLE tenants (id INT NOT NULL PRIMARY KEY);
CREATE TABLE projects (
  tenant_id INT NOT NULL,
  code VARCHAR(5) NOT NULL,
  PRIMARY KEY (tenant_id, code),
  FOREIGN KEY (tenant_id) REFERENCES tenants (id)
);
CREATE TABLE tasks (
  project_code VARCHAR(5) NOT NULL,
  tenant_id INT NOT NULL,
  number INT NOT NULL,
  PRIMARY KEY (tenant_id, number),
  FOREIGN KEY (tenant_id) REFERENCES tenants (id),
  FOREIGN KEY (tenant_id, project_code) REFERENCES projects (tenant_id, code)
);
CREATE TABLE project_members (
  tenant_id INT NOT NULL,
  project_code VARCHAR(5) NOT NULL,
  user_id INT NOT NULL,
  FOREIGN KEY (tenant_id, project_code) REFERENCES projects (tenant_id, code),
  FOREIGN KEY (user_id) REFERENCES users (id)
);
INSERT INTO tenants VALUES (1), (2);
INSERT INTO projects VALUES (1, 'a'), (2, 'a'), (2, 'b');
INSERT INTO tasks VALUES ('a', 1, 1), ('b', 2, 1), ('a', 2, 2);
INSERT INTO project_members VALUES (2, 'a', 1);

-- Names that are reserved, that clash once converted, or that look like code.
CREATE TABLE "order" (
  "select" INT NOT NULL PRIMARY KEY,
  "constructor" INT, "__proto__" INT, "null" INT, "unit price" INT, "unit_price" INT, "2nd" INT, "%" INT,
  "paid?" INT, "a.b" INT, ":id $1" INT, "it's ""so"" \" INT, "*/ ${x} `" INT, "line
break" INT, "größe" INT, "名前" INT
);
INSERT INTO "order" VALUES (1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16);
CREATE TABLE orders (id INT NOT NULL PRIMARY KEY, order_id INT, FOREIGN KEY (order_id) REFERENCES "order" ("select"));
INSERT INTO orders VALUES (5, 1);
CREATE TABLE containers (id INT NOT NULL PRIMARY KEY);
CREATE TABLE dates (id DATE NOT NULL PRIMARY KEY, seen STAMP);
CREATE TABLE classes (id INT NOT NULL PRIMARY KEY, date_id DATE, FOREIGN KEY (date_id) REFERENCES dates (id));
INSERT INTO dates VALUES ('2024-01-31', NULL);
INSERT INTO classes VALUES (1, '2024-01-31');
CREATE TABLE "/up'); exit(1); //?" (id INT NOT NULL PRIMARY KEY);
INSERT INTO "/up'); exit(1); //?" VALUES (1);
CREATE TABLE "../dotted" (id INT NOT NULL PRIMARY KEY);
CREATE TABLE customer_loyalty_programme_membership_renewal_reminders (
  customer_loyalty_programme_membership_renewal_reminder_id INT NOT NULL PRIMARY KEY,
  previous_membership_renewal_reminder_that_was_ignored_id INT,
  daysthatthecustomerwasgiventoanswerthelastofallthesereminders INT,
  CONSTRAINT previous FOREIGN KEY (previous_membership_renewal_reminder_that_was_ignored_id)
    REFERENCES customer_loyalty_programme_membership_renewal_reminders (customer_loyalty_programme_membership_renewal_reminder_id)
);
