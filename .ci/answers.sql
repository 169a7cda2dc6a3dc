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

-- Along lines, from polygons: in the plane, across the date line, and near the pole.
CREATE TABLE frames(srid, x, y, alpha);
INSERT INTO frames VALUES (0, 0, 0, 12), (4326, 150, 42, 900000);
CREATE TABLE shapes AS
SELECT f.rowid AS frame, a.id, 1 + a.w AS cost, a.id % 9 = 0 AS oneway,
       printf('SRID=%d;LINESTRING(%d %d,%.5f %.4f,%d %d)', srid, x + a.id % 6 * 9, y + a.id % 5 * 9,
              x + a.u, y + a.v, x + a.id % 7 * 9, y + a.id % 4 * 9) AS line,
       printf('SRID=%d;POLYGON((%.5f %.4f,%.5f %.4f,%.5f %.4f))', srid, x + b.u, y + b.v,
              x + b.u + 3, y + b.v, x + b.u + 1, y + b.v + 0.7) AS area
FROM frames f, t a JOIN t b ON b.id = a.id + 200 WHERE a.id <= 200;
CREATE TEMP VIEW layers AS
SELECT rowid AS frame, alpha, 'SELECT id, area FROM shapes WHERE frame = ' || rowid AS areas,
       'SELECT line, cost, oneway FROM shapes WHERE frame = ' || rowid AS lines
FROM frames;

CREATE TABLE snapped AS
SELECT frame, c.* FROM layers l CROSS JOIN redblue_approx(areas, 4, 3, l.alpha) c
WHERE sites = areas AND road_graph = lines;

SELECT frame, color, coords, site_id, served, ieee754(reach), ieee754(lower_bound) FROM snapped;

SELECT hex(sha3(svg))
FROM layers CROSS JOIN redblue_svg(areas, 'SELECT * FROM snapped WHERE frame = ' || frame)
WHERE road_graph = lines;

-- Both colors, the least average and limited loads, anywhere and on sites.
SELECT color, coords, served, ieee754(reach), ieee754(lower_bound)
FROM input i CROSS JOIN (VALUES (0), (1))
CROSS JOIN redblue_approx(i.points || ' LIMIT 40', 3, 2, i.alpha)
WHERE both_colors = 1 AND sites = iif(column1, i.points || ' LIMIT 40', NULL);

SELECT hex(sha3(svg)) FROM drawn, redblue_svg(drawn.points, plan) WHERE both_colors = 1;

SELECT color, coords, served_ids, ieee754(served_weight), ieee754(mean_distance),
       ieee754(mean_bound)
FROM weighted i CROSS JOIN (VALUES (0, NULL, 0), (1, NULL, 1), (0, 190, 0), (1, 190, 0))
CROSS JOIN redblue_median(i.points, 3, 2, i.alpha)
WHERE weighted_by = 'weight' AND sites = iif(column1, i.points, NULL) AND max_load = column2
  AND effort = column3;

CREATE TABLE loaded AS
SELECT c.* FROM layers l CROSS JOIN redblue_median(areas, 2, 2, l.alpha) c
WHERE frame = 2 AND effort = 0 AND sites = areas AND road_graph = lines AND max_load = 52;

SELECT color, site_id, served_ids, ieee754(mean_distance) FROM loaded;

SELECT hex(sha3(group_concat(center_id || ieee754(distance))))
FROM layers CROSS JOIN redblue_assign(areas, 'SELECT * FROM loaded')
WHERE frame = 2 AND road_graph = lines;

SELECT hex(sha3(group_concat(hex(geom) || ieee754(off_road))))
FROM layers CROSS JOIN redblue_paths(areas, 'SELECT * FROM loaded')
WHERE frame = 2 AND road_graph = lines;

SELECT hex(sha3(svg)) FROM layers CROSS JOIN redblue_svg(areas, 'SELECT * FROM loaded')
WHERE frame = 2 AND road_graph = lines;
