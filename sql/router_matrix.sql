-- Plan on a matrix of travel times from a router. This one has the form of OSRM's table service: a
-- row of seconds for each source and a column for each destination, in the order of the request,
-- with null where there is no route. For a saved answer, take CAST(readfile('table.json') AS TEXT).
--
-- A CSV file with a row for each pair needs only .import, and names for its columns:
--
--   CREATE VIEW minutes AS
--   SELECT origin AS site_id, destination AS point_id,
--          CASE WHEN seconds = CAST(seconds AS REAL) THEN seconds / 60.0
--               WHEN seconds GLOB '*[0-9]*' THEN seconds || ' s' END AS cost
--   FROM pairs;
--
-- To SQL, 'NA' / 60.0 is a trip of 0 minutes. So only numbers are divided: text with no digit is no
-- route, and anything else is an error. Costs that need no arithmetic need no CASE either.
CREATE TABLE answer AS SELECT '{"code": "Ok", "durations": [
  [ 180,  420,  960, 1260, null],
  [ 540,  240,  480,  840, 1500],
  [1080,  720,  300,  360,  660],
  [null, 1140,  780,  420,  240]]}' AS json;

-- `position` is the place in the request, from 0.
CREATE TABLE depots(position INTEGER PRIMARY KEY, id);
INSERT INTO depots VALUES (0, 'west'), (1, 'mill'), (2, 'bridge'), (3, 'east');
CREATE TABLE villages(position INTEGER PRIMARY KEY, id);
INSERT INTO villages VALUES (0, 'Ash'), (1, 'Birch'), (2, 'Cedar'), (3, 'Elm'), (4, 'Fir');

CREATE TABLE minutes AS
SELECT depots.id AS site_id, villages.id AS point_id, cell.value / 60.0 AS cost
FROM answer, json_each(answer.json, '$.durations') line, json_each(line.value) cell
JOIN depots ON depots.position = line.key
JOIN villages ON villages.position = cell.key;

-- With one color alpha does not matter, so nothing needs coordinates.
CREATE TABLE plan AS
SELECT * FROM redblue_approx('SELECT id FROM villages', 2, 0, 0)
WHERE sites = 'SELECT id FROM depots' AND cost_table = 'SELECT * FROM minutes';

.mode box
SELECT point_id AS village, site_id AS depot, distance AS minutes
FROM redblue_assign('SELECT id FROM villages', 'SELECT * FROM plan') JOIN plan USING (center_id)
WHERE cost_table = 'SELECT * FROM minutes';
