-- Answers that every build must give to the last bit, on every CPU.

-- Integer arithmetic makes the same points everywhere. They are text, to take in the reader too.
CREATE TABLE t AS
WITH RECURSIVE random(id, a) AS (
  VALUES (1, 48271) UNION ALL SELECT id + 1, a * 48271 % 2147483647 FROM random WHERE id < 2000
)
SELECT id, printf('%d.%05d', a % 61, a / 61 % 100000) AS u,
       printf('%d.%04d', a / 1000 % 47, a / 7 % 10000) AS v, a / 31 % 1000 / 37.0 AS w
FROM random;

CREATE TABLE input(points, alpha, line);
INSERT INTO input VALUES
  ('SELECT id, u FROM t', 9, NULL),
  ('SELECT id, u, v FROM t', 25, '[[0,3],[50,41]]'),
  ('SELECT id, u, v, w FROM t', 20, '[[0,3,1],[50,41,20]]'),
  ('SELECT id, u + 150 AS lon, v AS lat FROM t', 2000000, '[[150,10],[-160,35]]');

CREATE TABLE plans AS
SELECT i.rowid AS input, 'approx ' || effort AS kind, c.*
FROM input i, redblue_approx(i.points, 5, 4, i.alpha) c WHERE effort IN (0, 1)
UNION ALL
SELECT i.rowid, 'sites', c.*
FROM input i, redblue_approx(i.points, 4, 3, i.alpha) c WHERE sites = i.points || ' LIMIT 200'
UNION ALL
SELECT i.rowid, 'line', c.* FROM input i, redblue_line(i.points, 5, 4, i.alpha, i.line) c
UNION ALL
SELECT i.rowid, 'paper approx', c.*
FROM input i, redblue_approx(i.points || ' LIMIT 30', 3, 2, i.alpha) c
WHERE method = 'paper' AND i.rowid = 2
UNION ALL
SELECT i.rowid, 'paper line', c.*
FROM input i, redblue_line(i.points || ' LIMIT 12', 3, 2, i.alpha) c
WHERE method = 'paper' AND i.rowid = 1;

SELECT input, kind, color, coords, site_id, served, ieee754(reach), ieee754(separation),
       ieee754(lower_bound)
FROM plans;

CREATE TEMP VIEW drawn AS
SELECT points, printf('SELECT * FROM plans WHERE kind = ''approx 1'' AND input = %d', rowid) AS plan
FROM input;

SELECT hex(sha3(group_concat(center_id || ieee754(distance))))
FROM drawn, redblue_assign(drawn.points, plan);

SELECT hex(sha3(svg)) FROM drawn, redblue_svg(drawn.points, plan);

-- Weights, a share left out and covering, anywhere and on sites.
CREATE TEMP VIEW weighted AS
SELECT replace(points, ' FROM t', ', 1 + w AS weight FROM t LIMIT 60') AS points, alpha FROM input;

SELECT color, coords, served, ieee754(reach), ieee754(lower_bound)
FROM weighted i CROSS JOIN (VALUES (0), (1))
CROSS JOIN redblue_approx(i.points, 3, 2, i.alpha)
WHERE weighted_by = 'weight' AND leave_out = 0.1 AND sites = iif(column1, i.points, NULL);

SELECT color, coords, served, ieee754(served_weight), ieee754(covered_bound), centers_bound
FROM weighted i CROSS JOIN (VALUES (0), (1))
CROSS JOIN redblue_cover(i.points, 3, 2, i.alpha, i.alpha / 2)
WHERE weighted_by = 'weight' AND sites = iif(column1, i.points, NULL);

-- By road and by a table of costs.
CREATE VIEW places AS SELECT id, id AS node, u AS x, v AS y FROM t WHERE id <= 300;
CREATE TABLE networks(roads, costs);
INSERT INTO networks VALUES
  ('SELECT id % 300 + 1 AS source, (id + id / 300 * 7) % 300 + 2 AS target, u AS cost,
           w AS reverse_cost FROM t', NULL),
  (NULL, 'SELECT id % 23 + 1 AS site_id, id % 300 + 1 AS point_id, w AS cost FROM t');

CREATE TABLE routed AS
SELECT n.rowid AS network, c.*, site_id AS node
FROM networks n CROSS JOIN redblue_approx('SELECT * FROM places', 4, 3, 12) c
WHERE sites = 'SELECT * FROM places' AND leave_out = 0.1
  AND road_graph = roads AND cost_table = costs;

SELECT network, color, site_id, served, ieee754(reach), ieee754(lower_bound) FROM routed;

SELECT color, site_id, served, ieee754(reach), ieee754(covered_bound)
FROM networks CROSS JOIN redblue_cover('SELECT * FROM places', 4, 3, 12, 15)
WHERE sites = 'SELECT * FROM places' AND road_graph = roads AND cost_table = costs;

SELECT hex(sha3(svg))
FROM networks n CROSS JOIN
     redblue_svg('SELECT * FROM places', 'SELECT * FROM routed WHERE network = ' || n.rowid)
WHERE max_reach = 15 AND road_graph = roads AND cost_table = costs;
