-- What released versions answered, and so what every later one must answer.
--
-- A line that starts with "-->" names the releases that gave an answer, then has the answer to the
-- SQL above it: columns parted by "|" and rows by ";". No answer depends on the search, so where
-- several plans are optimal a query asks only for what they share.
--
-- tests/sql/released_test.c runs this file in one connection. Add to it at each release, and
-- change no answer.

CREATE TABLE pts(id, x, y);
INSERT INTO pts VALUES ('a', 0, 0), ('b', 6, 8), ('c', 100, 0), ('d', 112, 16);
CREATE TABLE lots(id, x, y);
INSERT INTO lots VALUES ('s1', 3, 4), ('s2', 106, 8), ('s3', 50, 0), ('s4', 124, 32);
CREATE TABLE own(id, x, y, color);
INSERT INTO own VALUES ('west', 0, 0, 'red'), ('east', 100, 0, 'blue');
CREATE TABLE origin AS SELECT 0 AS x, 0 AS y, 'red' AS color;
CREATE TABLE cities(id, name, country, lat, lon);
INSERT INTO cities VALUES (1, 'Paris', 'FR', 48.86, 2.35), (2, 'Lyon', 'FR', 45.76, 4.84),
  (3, 'Oslo', 'NO', 59.91, 10.75), (4, 'Bergen', 'NO', 60.39, 5.32);
CREATE TABLE paris AS SELECT lat, lon, 'red' AS color FROM cities WHERE id = 1;
CREATE TABLE people(id, x, y, pop);
INSERT INTO people VALUES (1, 0, 0, 50), (2, 2, 0, 30), (3, 20, 0, 15), (4, 90, 0, 5);
CREATE TABLE roads(source, target, cost, reverse_cost);
INSERT INTO roads VALUES (1, 2, 5, 5), (2, 3, 4, 4), (3, 4, 7, -1), (4, 1, 20, NULL), (8, 9, 1, 1);
CREATE TABLE homes(id, node);
INSERT INTO homes VALUES ('h1', 1), ('h2', 2), ('h3', 3), ('h4', 4);
CREATE TABLE trips(site_id, point_id, cost);
INSERT INTO trips VALUES ('S', 'a', 2), ('S', 'b', 3), ('S', 'c', 30), ('T', 'a', 9), ('T', 'b', 8),
  ('T', 'c', 6), ('T', 'd', 7), ('U', 'd', 1), ('U', 'c', 4), ('U', 'a', NULL);
CREATE TABLE depots AS SELECT DISTINCT site_id AS id FROM trips;

-- ---- Columns of SELECT *, in order

SELECT group_concat(name) FROM pragma_table_info('redblue_approx');
--> 0.1 0.2: center_id,color,x,y,lat,lon,coords,site_id,served,reach,radius,separation,lower_bound
SELECT group_concat(name) FROM pragma_table_info('redblue_line');
--> 0.1 0.2: center_id,color,x,y,lat,lon,coords,site_id,served,reach,radius,separation,lower_bound
SELECT group_concat(name) FROM pragma_table_info('redblue_assign');
--> 0.1 0.2: point_id,center_id,color,distance
SELECT group_concat(name) FROM pragma_table_info('redblue_svg');
--> 0.1 0.2: svg
SELECT group_concat(name) FROM pragma_table_info('redblue_cover');
--> 0.2: center_id,color,x,y,lat,lon,coords,site_id,served,reach,served_weight,covered,uncovered,separation,covered_bound,centers_bound
SELECT * FROM redblue_approx('SELECT * FROM pts', 1, 0, 0)
WHERE sites = 'SELECT * FROM lots' AND fixed = 'SELECT * FROM own LIMIT 1';
--> 0.1 0.2: 1|red|106.0|8.0|NULL|NULL|[106.0,8.0]|s2|2|10.0|10.0|NULL|10.0;2|red|0.0|0.0|NULL|NULL|[0.0,0.0]|west|2|10.0|10.0|NULL|10.0
SELECT center_id, color, site_id FROM redblue_approx('SELECT * FROM pts', 2, 1, 1);
--> 0.1 0.2: 1|red|NULL;2|red|NULL;3|blue|NULL
SELECT x, y, lat, lon, coords FROM redblue_approx('SELECT * FROM cities', 0, 0, 0)
WHERE fixed = 'SELECT 45.5 AS lat, 4.25 AS lon, ''blue'' AS color';
--> 0.1 0.2: 4.25|45.5|45.5|4.25|[4.25,45.5]
SELECT x, y, coords, separation FROM redblue_approx('VALUES (7)', 1, 0, 0);
--> 0.1 0.2: 7.0|NULL|[7.0]|NULL
SELECT count(*) FROM redblue_approx('SELECT * FROM pts WHERE 0', 1, 1, 5);
--> 0.1 0.2: 0

-- ---- Arguments by position

SELECT DISTINCT p, q, alpha, unit, params, effort, strict, method, round(radius, 3)
FROM redblue_approx('SELECT * FROM cities WHERE country = ?1', 1, 0, 5, 'km', '["FR"]', 2, 1,
  'SELECT * FROM cities WHERE id = 2',
  'SELECT lat, lon, ''blue'' AS color FROM cities WHERE id = 3',
  'fast');
--> 0.1 0.2: 1|0|5|km|["FR"]|2|1|fast|392.457
SELECT site_id, radius FROM redblue_approx('SELECT * FROM people', 1, 0, 0, NULL, NULL, NULL, NULL,
  'SELECT * FROM people WHERE id > 1', NULL, NULL, 0.2, 'pop');
--> 0.2: 2|2.0
SELECT site_id, radius FROM redblue_approx('SELECT * FROM homes', 1, 0, 0, NULL, NULL, NULL, NULL,
  'SELECT * FROM homes', NULL, NULL, NULL, NULL, 'SELECT * FROM roads');
--> 0.2: h3|9.0
SELECT site_id, radius FROM redblue_approx('SELECT id FROM pts', 1, 0, 0, NULL, NULL, NULL, NULL,
  'SELECT * FROM depots', NULL, NULL, NULL, NULL, NULL, 'SELECT * FROM trips');
--> 0.2: T|9.0
SELECT round(radius, 2), method FROM redblue_line('SELECT * FROM cities WHERE id = ?1', 1, 0, 0,
  '[[0,0],[10,0]]', 'km', '[1]', 'fast');
--> 0.1 0.2: 5432.99|fast
SELECT point_id, round(distance, 3)
FROM redblue_assign('SELECT * FROM cities WHERE id = ?1', 'SELECT * FROM paris', 'mi', '[2]');
--> 0.1 0.2: 2|243.861
SELECT distance FROM redblue_assign('SELECT 4 AS node', 'SELECT 1 AS node', NULL, NULL,
  'SELECT * FROM roads');
--> 0.2: 16.0
SELECT center_id FROM redblue_assign('SELECT ''d'' AS id', 'SELECT * FROM depots', NULL, NULL, NULL,
  'SELECT * FROM trips');
--> 0.2: U
SELECT svg LIKE '%<svg%</svg>%', unit, params
FROM redblue_svg('SELECT * FROM cities WHERE id < ?1', 'SELECT * FROM paris', 'km', '[3]');
--> 0.1 0.2: 1|km|[3]
SELECT svg LIKE '%<svg%</svg>%', max_reach, road_graph
FROM redblue_svg('SELECT *, id AS node FROM people',
  'SELECT *, 1 AS node FROM origin', NULL, NULL, 9,
  'SELECT * FROM roads');
--> 0.2: 1|9|SELECT * FROM roads
SELECT svg LIKE '%<svg%</svg>%', cost_table
FROM redblue_svg('SELECT * FROM pts', 'SELECT *, ''T'' AS id FROM origin', NULL, NULL, NULL, NULL,
  'SELECT * FROM trips');
--> 0.2: 1|SELECT * FROM trips
SELECT site_id, covered, max_reach, effort, leave_out
FROM redblue_cover('SELECT *, id * 10 AS pop FROM cities WHERE id <= ?1', 1, 0, 0, 400, 'km',
  '[4]', 2, 'SELECT * FROM cities WHERE id = 4', 'SELECT * FROM paris', 0.1, 'pop');
--> 0.2: 4|100.0|400|2|0.1;1|100.0|400|2|0.1
SELECT site_id, covered FROM redblue_cover('SELECT * FROM homes', 1, 0, 0, 5, NULL, NULL, NULL,
  'SELECT * FROM homes', NULL, NULL, NULL, 'SELECT * FROM roads');
--> 0.2: h2|3.0
SELECT site_id, covered FROM redblue_cover('SELECT id FROM pts', 1, 0, 0, 8, NULL, NULL, NULL,
  'SELECT * FROM depots', NULL, NULL, NULL, NULL, 'SELECT * FROM trips');
--> 0.2: T|3.0

-- ---- Arguments by name, and params

SELECT DISTINCT round(radius, 6) FROM redblue_line
WHERE alpha = 14 AND q = 1 AND p = 1 AND points = 'VALUES (0), (10)';
--> 0.1 0.2: 2.0
SELECT round(distance) FROM redblue_assign
WHERE centers = 'SELECT * FROM paris' AND points = 'SELECT * FROM cities WHERE id = 2';
--> 0.1 0.2: 392457.0
SELECT point_id, typeof(point_id) FROM redblue_assign(
  'SELECT column1 AS id, 0 AS x, 0 AS y FROM (VALUES (?1), (?2), (?3), (?4), (?5))',
  'SELECT * FROM origin') WHERE params = '[7, 1.5, "k", true, [1,2], "unused"]';
--> 0.1 0.2: 7|integer;1.5|real;k|text;1|integer;[1,2]|text

-- ---- Reading positions

SELECT distance
FROM redblue_assign('SELECT 4 AS Y, 3 AS " x "', 'SELECT 3 AS x, 0 AS y, ''red'' AS color');
--> 0.1 0.2: 4.0
SELECT distance
FROM redblue_assign('SELECT 2 AS x, 3 AS y, 6 AS z', 'SELECT *, 0 AS z FROM origin');
--> 0.1 0.2: 7.0
SELECT distance FROM redblue_assign('VALUES (1, 2, 2, 4)', 'SELECT 0, 0, 0, 0, ''red'' AS color');
--> 0.1 0.2: 5.0
SELECT distance
FROM redblue_assign('SELECT 3 AS width, 4 AS length', 'SELECT 3 AS a, 0 AS b, ''red'' AS color');
--> 0.1 0.2: 4.0
SELECT distance FROM redblue_assign('SELECT 3 AS latency, 4 AS longest', 'SELECT * FROM origin');
--> 0.1 0.2: 5.0
SELECT distance FROM redblue_assign('SELECT 3 AS lat_km, 4 AS lon_km', 'SELECT * FROM origin');
--> 0.1 0.2: 5.0
SELECT distance FROM redblue_assign('SELECT 3 AS easting, 4 AS northing', 'SELECT * FROM origin');
--> 0.1 0.2: 5.0
SELECT distance FROM redblue_assign('SELECT 2 AS easting, 3 AS northing, 6 AS elevation',
  'SELECT *, 0 AS z FROM origin');
--> 0.1 0.2: 7.0
SELECT round(distance, 3)
FROM redblue_assign('SELECT 4.84 AS LNG, 45.76 AS Latitude, 9 AS x, 9 AS y',
  'SELECT * FROM paris', 'km');
--> 0.1 0.2: 392.457
SELECT round(distance, 3)
FROM redblue_assign('SELECT 0 AS lat, 359 AS long', 'SELECT 0 AS lat, 1 AS longitude,
  ''red'' AS color', 'km');
--> 0.1 0.2: 222.39
SELECT distance
FROM redblue_assign('SELECT 3 AS x, 4 AS y, ''Elm'' AS name', 'SELECT * FROM origin');
--> 0.2: 5.0
SELECT round(distance, 3) FROM redblue_assign('SELECT 45.76 AS stop_lat, 4.84 AS stop_lon',
  'SELECT * FROM paris', 'km');
--> 0.2: 392.457
SELECT round(distance, 3)
FROM redblue_assign('SELECT 4.84 AS decimalLongitude, 45.76 AS decimalLatitude',
  'SELECT * FROM paris', 'km');
--> 0.2: 392.457
SELECT round(distance, 3) FROM redblue_assign('SELECT avg(lat), avg(lon) FROM cities WHERE id = 2',
  'SELECT * FROM paris', 'km');
--> 0.2: 392.457
SELECT distance
FROM redblue_assign('SELECT 3 AS easting, 4 AS northing, 12 AS pop', 'SELECT * FROM origin');
--> 0.2: 5.0
SELECT distance
FROM redblue_assign('SELECT 3 AS u, 4 AS v', 'SELECT 4 AS v, 3 AS u, ''red'' AS color');
--> 0.2: 0.0
SELECT round(distance, 3) FROM redblue_assign('SELECT ''SRID=4326;POINT (4.84 45.76)'' AS wkt',
  'SELECT * FROM paris', 'km');
--> 0.2: 392.457
SELECT round(distance, 3) FROM redblue_assign('SELECT ''SRID=3857;POINT (111319.4908 0)'' AS wkt',
  'SELECT 0 AS lat, 0 AS lon', 'km');
--> 0.2: 111.195
SELECT distance FROM redblue_assign('SELECT ''SRID=0;POINT (3 4)'' AS wkt', 'SELECT * FROM origin');
--> 0.2: 5.0
SELECT distance FROM redblue_assign('SELECT ''SRID=25832;POINT (500300 6000400)'' AS wkt',
  'SELECT 500000 AS x, 6000000 AS y');
--> 0.2: 500.0
SELECT round(distance, 3) FROM redblue_assign(
  'SELECT ''{"type": "Point", "coordinates": [4.84, 45.76]}'' AS shape',
  'SELECT * FROM paris', 'km');
--> 0.2: 392.457
SELECT distance FROM redblue_assign('SELECT x''01010000000000000000C072400000000000007940'' AS wkb',
  'SELECT * FROM origin');
--> 0.2: 500.0
ATTACH 'tests/data/towns.gpkg' AS gpkg;
SELECT point_id, round(distance)
FROM redblue_assign('SELECT * FROM towns', 'SELECT * FROM paris', 'km');
--> 0.2: 1|1339.0;2|1297.0;3|1689.0;4|1148.0

-- ---- Reading values

SELECT distance FROM redblue_assign('VALUES ('' +3 '', ''4e0''), (''−6'', ''8''), (''1,5'', ''2'')',
  'SELECT * FROM origin');
--> 0.1 0.2: 5.0;10.0;2.5
SELECT round(distance, 3) FROM redblue_assign('SELECT column1 AS lat, column2 AS lon FROM (VALUES
  (''45.76°'', ''4,84''), (''45.76 N'', ''E 4.84''), (''45°45.6'''''', ''4°50''''24"E''))',
  'SELECT * FROM paris', 'km');
--> 0.1 0.2: 392.457;392.457;392.457
SELECT round(distance, 3) FROM redblue_assign('SELECT ''1 S'' AS lat, ''W 1'' AS lon',
  'SELECT -1 AS lat, -1 AS lon, ''red'' AS color');
--> 0.1 0.2: 0.0
SELECT point_id, distance
FROM redblue_assign('VALUES (3, 4), ('''', NULL), (6, 8)', 'SELECT * FROM origin');
--> 0.1 0.2: 1|5.0;3|10.0

-- ---- Ids

SELECT point_id, typeof(point_id) FROM redblue_assign(
  'SELECT ''007'' AS id, 0 AS x, 0 AS y UNION ALL SELECT 7, 1, 1', 'SELECT * FROM origin');
--> 0.1 0.2: 007|text;7|integer
SELECT point_id
FROM redblue_assign('SELECT rowid, x, y FROM pts WHERE x > 50', 'SELECT * FROM origin');
--> 0.1 0.2: 3;4
SELECT point_id FROM redblue_assign('SELECT id AS stop_id, x, y FROM pts', 'SELECT * FROM origin');
--> 0.1 0.2: a;b;c;d
SELECT point_id
FROM redblue_assign('SELECT 9 AS zone_id, * FROM cities WHERE id > 2', 'SELECT * FROM paris');
--> 0.1 0.2: 3;4
SELECT point_id
FROM redblue_assign('SELECT lat, lon FROM cities WHERE id > 2', 'SELECT * FROM paris');
--> 0.1 0.2: 1;2
SELECT center_id
FROM redblue_assign('VALUES (1, 1)', 'SELECT 5 AS id, 8 AS center_id, * FROM origin');
--> 0.1 0.2: 8
SELECT count(*)
FROM redblue_approx('SELECT 1 AS stop_id, 2 AS zone_id, lat, lon FROM cities', 1, 1, 5);
--> 0.1 0.2: 2
SELECT point_id
FROM redblue_assign('SELECT 7 AS geoid, 40 AS fid, 1 AS lat, 1 AS lon', 'SELECT * FROM paris');
--> 0.2: 40
SELECT point_id
FROM redblue_assign('SELECT ''09001'' AS GEOID, 1 AS lat, 1 AS lon', 'SELECT * FROM paris');
--> 0.2: 09001
SELECT point_id
FROM redblue_assign('SELECT ''K2'' AS "Store ID", 1 AS lat, 1 AS lon', 'SELECT * FROM paris');
--> 0.2: K2

-- ---- redblue_assign

SELECT * FROM redblue_assign('SELECT * FROM pts', 'SELECT * FROM own');
--> 0.1 0.2: a|west|red|0.0;b|west|red|10.0;c|east|blue|0.0;d|east|blue|20.0
SELECT center_id FROM redblue_assign('VALUES (50, 0)', 'SELECT * FROM own');
--> 0.1 0.2: east
SELECT center_id FROM redblue_assign('VALUES (0, 0)',
  'SELECT ''10'' AS id, * FROM origin UNION ALL SELECT ''9'', * FROM origin');
--> 0.1 0.2: 9
SELECT * FROM redblue_assign('SELECT * FROM pts LIMIT 2', 'SELECT * FROM lots');
--> 0.2: a|s1|NULL|5.0;b|s1|NULL|5.0

-- ---- redblue_line

SELECT round(x, 6), served, round(reach, 6), round(lower_bound, 6), separation >= 14
FROM redblue_line('VALUES (0), (10)', 1, 1, 14) ORDER BY x;
--> 0.1 0.2: -2.0|1|2.0|2.0|1;12.0|1|2.0|2.0|1
SELECT round(x, 6), round(radius, 6) FROM redblue_line('VALUES (1, 3), (9, 3)', 1, 0, 0);
--> 0.1 0.2: 5.0|5.0
SELECT round(x, 6), round(y, 6), round(radius, 6)
FROM redblue_line('VALUES (1, 7), (7, 1)', 1, 0, 0)
WHERE line = '[[0,0],[1,1]]';
--> 0.1 0.2: 4.0|4.0|4.242641
SELECT DISTINCT round(radius, 6) FROM redblue_line('VALUES (0), (2), (10), (14), (30)', 2, 1, 16);
--> 0.1 0.2: 2.0
SELECT DISTINCT round(radius, 6)
FROM redblue_line('VALUES (0), (10)', 1, 1, 14) WHERE method = 'paper';
--> 0.1 0.2: 2.0
SELECT count(*) FROM redblue_line('VALUES (0), (10)', 1, 1, 14) WHERE radius <= 1.9;
--> 0.1 0.2: 0

-- ---- Proven optima, and scores of fixed centers

SELECT round(x, 3), round(y, 3), round(radius, 3), round(lower_bound, 3)
FROM redblue_approx('VALUES (0, 0), (6, 8), (3, 3)', 1, 0, 0);
--> 0.1 0.2: 3.0|4.0|5.0|5.0
SELECT DISTINCT round(radius, 3), round(lower_bound, 3), separation >= 50
FROM redblue_approx('SELECT * FROM pts', 1, 1, 50);
--> 0.1 0.2: 10.0|10.0|1
SELECT site_id, served, reach, radius, lower_bound
FROM redblue_approx('SELECT * FROM pts', 1, 1, 50)
WHERE sites = 'SELECT * FROM lots' ORDER BY site_id;
--> 0.1 0.2: s1|2|5.0|10.0|10.0;s2|2|10.0|10.0|10.0
SELECT site_id, radius FROM redblue_approx('SELECT * FROM pts', 1, 1, 110)
WHERE sites = 'SELECT * FROM lots' ORDER BY site_id;
--> 0.1 0.2: s1|40.0;s4|40.0
SELECT center_id, color, site_id, served, reach, radius, separation
FROM redblue_approx('SELECT * FROM pts', 0, 0, 0) WHERE fixed = 'SELECT * FROM own';
--> 0.1 0.2: 1|red|west|2|10.0|20.0|100.0;2|blue|east|2|20.0|20.0|100.0
SELECT served, reach
FROM redblue_approx('VALUES (50, 0)', 0, 0, 0) WHERE fixed = 'SELECT * FROM own';
--> 0.1 0.2: 1|50.0;0|0.0
SELECT served, round(radius, 3) FROM redblue_approx('SELECT * FROM cities', 0, 0, 0, 'km')
WHERE fixed = 'SELECT * FROM paris';
--> 0.1 0.2: 4|1341.242
SELECT color, site_id FROM redblue_approx('SELECT * FROM pts', 0, 1, 0)
WHERE sites = 'SELECT * FROM lots' AND fixed = 'SELECT * FROM lots LIMIT 1';
--> 0.2: blue|s2;blue|s1
SELECT served, radius FROM redblue_approx('SELECT * FROM people', 0, 0, 0)
WHERE fixed = 'SELECT * FROM origin' AND leave_out = 0.25;
--> 0.2: 3|20.0
SELECT round(radius, 3) FROM redblue_approx('SELECT * FROM people', 1, 0, 0)
WHERE weighted_by = 'pop' AND leave_out = 0.05;
--> 0.2: 10.0

-- ---- Covers

SELECT * FROM redblue_cover('SELECT * FROM people', 1, 0, 0, 18)
WHERE sites = 'SELECT * FROM people' AND weighted_by = 'pop';
--> 0.2: 1|red|2.0|0.0|NULL|NULL|[2.0,0.0]|2|3|18.0|95.0|95.0|5.0|NULL|95.0|NULL
SELECT count(*), covered, uncovered, centers_bound
FROM redblue_cover('SELECT * FROM people', 99, 0, 0, 2)
WHERE sites = 'SELECT * FROM people';
--> 0.2: 3|4.0|0.0|3
SELECT count(*), covered, centers_bound FROM redblue_cover('SELECT * FROM people', 99, 0, 0, 2)
WHERE sites = 'SELECT * FROM people' AND weighted_by = 'pop' AND leave_out = 0.05;
--> 0.2: 2|95.0|2
SELECT DISTINCT covered, covered_bound FROM redblue_cover('SELECT * FROM people', 1, 1, 25, 2)
WHERE sites = 'SELECT * FROM people' AND weighted_by = 'pop';
--> 0.2: 85.0|85.0
SELECT covered, uncovered FROM redblue_cover('SELECT * FROM people', 1, 0, 0, 11);
--> 0.2: 3.0|1.0
SELECT site_id, served, served_weight FROM redblue_cover('SELECT * FROM pts', 0, 0, 0, 10)
WHERE fixed = 'SELECT * FROM own';
--> 0.2: west|2|2.0;east|1|1.0

-- ---- Roads and tables of costs

SELECT point_id, distance FROM redblue_assign('SELECT * FROM homes', 'SELECT 4 AS node')
WHERE road_graph = 'SELECT * FROM roads';
--> 0.2: h1|20.0;h2|25.0;h3|29.0;h4|0.0
SELECT * FROM redblue_assign('SELECT ''3'' AS node UNION ALL SELECT 9', 'SELECT 1 AS node')
WHERE road_graph = 'SELECT * FROM roads';
--> 0.2: 1|1|NULL|9.0;2|NULL|NULL|NULL
SELECT site_id, x, radius, lower_bound FROM redblue_approx('SELECT * FROM homes', 2, 0, 0)
WHERE sites = 'SELECT * FROM homes' AND road_graph = 'SELECT * FROM roads' ORDER BY site_id;
--> 0.2: h2|NULL|5.0|5.0;h4|NULL|5.0|5.0
SELECT DISTINCT radius, separation FROM redblue_approx('SELECT * FROM homes', 1, 1, 90)
WHERE sites = 'SELECT *, id AS node FROM people' AND road_graph = 'SELECT * FROM roads';
--> 0.2: 9.0|90.0
SELECT * FROM redblue_assign('SELECT id FROM pts', 'SELECT * FROM depots')
WHERE cost_table = 'SELECT * FROM trips';
--> 0.2: a|S|NULL|2.0;b|S|NULL|3.0;c|U|NULL|4.0;d|U|NULL|1.0
SELECT point_id, distance FROM redblue_assign('SELECT id FROM pts', 'SELECT ''U'' AS site_id')
WHERE cost_table = 'SELECT * FROM trips UNION ALL VALUES (''U'', ''c'', ''2.5'')';
--> 0.2: a|NULL;b|NULL;c|2.5;d|1.0
SELECT site_id, radius, lower_bound FROM redblue_approx('SELECT id FROM pts', 2, 0, 0)
WHERE sites = 'SELECT * FROM depots' AND cost_table = 'SELECT * FROM trips' ORDER BY site_id;
--> 0.2: S|4.0|4.0;U|4.0|4.0

-- ---- Sweeps and joins

SELECT DISTINCT alpha, round(radius, 6) FROM redblue_line('VALUES (0), (10)', 1, 1)
WHERE alpha IN (10, 14, 20) ORDER BY alpha;
--> 0.1 0.2: 10|0.0;14|2.0;20|5.0
WITH t(reds) AS (VALUES (1), (2), (3))
SELECT DISTINCT reds, round(radius, 6)
FROM t, redblue_line('VALUES (0), (2), (10)', t.reds, 0, 0) ORDER BY 1;
--> 0.1 0.2: 1|5.0;2|1.0;3|0.0
SELECT r.country, sum(c.served), round(c.radius) FROM (SELECT DISTINCT country FROM cities) r,
  redblue_approx('SELECT * FROM cities WHERE country = ?1', 1, 0, 0, 'km') c
WHERE c.params = json_array(r.country) GROUP BY 1 ORDER BY 1;
--> 0.1 0.2: FR|2|196.0;NO|2|153.0
SELECT t.id, a.center_id FROM pts t
LEFT JOIN redblue_assign('SELECT * FROM pts WHERE y > 0',
  'SELECT * FROM own') a ON a.point_id = t.id
ORDER BY 1;
--> 0.1 0.2: a|NULL;b|west;c|NULL;d|east
SELECT id, (SELECT max(distance) FROM redblue_assign('SELECT * FROM pts', 'SELECT * FROM own')
            WHERE center_id = own.id) FROM own ORDER BY 1;
--> 0.1 0.2: east|20.0;west|10.0
SELECT point_id FROM redblue_assign('SELECT * FROM pts', 'SELECT * FROM own')
WHERE center_id = 'EAST' COLLATE NOCASE AND point_id IN ('a', 'd');
--> 0.1 0.2: d
CREATE TEMP VIEW nearest AS SELECT * FROM redblue_assign('SELECT * FROM pts', 'SELECT * FROM own');
SELECT color, count(*) FROM nearest GROUP BY 1 ORDER BY 1;
--> 0.1 0.2: blue|2;red|2
SELECT round(max(distance), 3)
FROM redblue_assign('SELECT * FROM pts', 'SELECT *
FROM redblue_approx(''SELECT * FROM pts'', 2, 0, 0)');
--> 0.1 0.2: 10.0

-- ---- Stored plans. Each table holds the rows that the release in its name wrote.

CREATE TABLE plan_columns(center_id, color, x, y, lat, lon, coords, site_id, served, reach, radius,
  separation, lower_bound);

CREATE TABLE plane_0_1 AS SELECT * FROM plan_columns;
INSERT INTO plane_0_1 VALUES
  (1, 'red', 3.0, 4.0, NULL, NULL, '[3.0,4.0]', 's1', 2, 5.0, 10.0, 103.07764064044152, 10.0),
  (2, 'blue', 106.0, 8.0, NULL, NULL, '[106.0,8.0]', 's2', 2, 10.0, 10.0, 103.07764064044152, 10.0);
SELECT point_id, center_id, color, round(distance, 3)
FROM redblue_assign('SELECT * FROM pts', 'SELECT * FROM plane_0_1');
--> 0.1 0.2: a|1|red|5.0;b|1|red|5.0;c|2|blue|10.0;d|2|blue|10.0
SELECT color, site_id, served, round(reach, 3) FROM redblue_approx('SELECT * FROM pts', 0, 0, 0)
WHERE fixed = 'SELECT * FROM plane_0_1';
--> 0.1 0.2: red|1|2|5.0;blue|2|2|10.0
CREATE TABLE globe_0_1 AS SELECT * FROM plan_columns;
INSERT INTO globe_0_1 VALUES
  (1, 'red', 3.6315266366985623, 47.31673594880578, 47.31673594880578, 3.6315266366985623,
   '[3.6315266366985623,47.31673594880578]', NULL, 2, 196.22829402365795, 196.22829402365795,
   1458.5484263847516, 196.22829402365792),
  (2, 'blue', 8.054832458379522, 60.17777046667162, 60.17777046667162, 8.054832458379522,
   '[8.054832458379522,60.17777046667162]', NULL, 2, 152.567716591958, 196.22829402365795,
   1458.5484263847516, 196.22829402365792);
SELECT color, round(distance, 3)
FROM redblue_assign('SELECT * FROM cities', 'SELECT * FROM globe_0_1', 'km');
--> 0.1 0.2: red|196.228;red|196.228;blue|152.568;blue|152.568
SELECT served, round(reach, 3), round(separation, 3)
FROM redblue_approx('SELECT * FROM cities', 0, 0, 0, 'km') WHERE fixed = 'SELECT * FROM globe_0_1';
--> 0.1 0.2: 2|196.228|1458.548;2|152.568|1458.548
CREATE TABLE space_0_1 AS SELECT * FROM plan_columns;
INSERT INTO space_0_1 VALUES
  (1, 'red', 2.0, 3.0, NULL, NULL, '[2.0,3.0,6.0]', NULL, 2, 7.0, 7.0, NULL, 7.0);
SELECT round(distance, 3) FROM redblue_assign('VALUES (0, 0, 0)', 'SELECT * FROM space_0_1');
--> 0.1 0.2: 7.0

CREATE TABLE plane_0_2 AS SELECT * FROM plan_columns;
INSERT INTO plane_0_2 VALUES
  (1, 'red', 6.0, 0.0, NULL, NULL, '[6.0,0.0]', NULL, 2, 8.0, 16.0, 106.0, 16.0),
  (2, 'blue', 112.0, 0.0, NULL, NULL, '[112.0,0.0]', NULL, 2, 16.0, 16.0, 106.0, 16.0);
SELECT point_id, center_id, color, round(distance, 3)
FROM redblue_assign('SELECT * FROM pts', 'SELECT * FROM plane_0_2');
--> 0.1 0.2: a|1|red|6.0;b|1|red|8.0;c|2|blue|12.0;d|2|blue|16.0
SELECT color, site_id, served, round(reach, 3) FROM redblue_approx('SELECT * FROM pts', 0, 0, 0)
WHERE fixed = 'SELECT * FROM plane_0_2';
--> 0.1 0.2: red|1|2|8.0;blue|2|2|16.0
CREATE TABLE globe_0_2 AS SELECT * FROM plan_columns;
INSERT INTO globe_0_2 VALUES
  (1, 'red', 2.35, 48.86, 48.86, 2.35, '[2.35,48.86]', 1, 2, 392.45658804731585, 392.45658804731585,
   1341.2416908048133, 392.45658804731585),
  (2, 'blue', 10.75, 59.91, 59.91, 10.75, '[10.75,59.91]', 3, 2, 305.1354331839156,
   392.45658804731585, 1341.2416908048133, 392.45658804731585);
SELECT color, round(distance, 3)
FROM redblue_assign('SELECT * FROM cities', 'SELECT * FROM globe_0_2', 'km');
--> 0.1 0.2: red|0.0;red|392.457;blue|0.0;blue|305.135
SELECT served, round(reach, 3), round(separation, 3)
FROM redblue_approx('SELECT * FROM cities', 0, 0, 0, 'km') WHERE fixed = 'SELECT * FROM globe_0_2';
--> 0.1 0.2: 2|392.457|1341.242;2|305.135|1341.242
CREATE TABLE space_0_2 AS SELECT * FROM plan_columns;
INSERT INTO space_0_2 VALUES
  (1, 'red', 1.0, 4.0, NULL, NULL, '[1.0,4.0,8.0]', 1, 3, 49.80963762164909, 49.80963762164909,
   NULL, 49.80963762164909);
SELECT round(distance, 3) FROM redblue_assign('VALUES (0, 0, 0)', 'SELECT * FROM space_0_2');
--> 0.1 0.2: 9.0
CREATE TABLE cover_0_2(center_id, color, x, y, lat, lon, coords, site_id, served, reach,
  served_weight, covered, uncovered, separation, covered_bound, centers_bound);
INSERT INTO cover_0_2 VALUES
  (1, 'red', NULL, NULL, NULL, NULL, NULL, 'S', 2, 3.0, 2.0, 4.0, 0.0, NULL, 4.0, 2),
  (2, 'red', NULL, NULL, NULL, NULL, NULL, 'U', 2, 4.0, 2.0, 4.0, 0.0, NULL, 4.0, 2);
SELECT * FROM redblue_assign('SELECT id FROM pts', 'SELECT * FROM cover_0_2')
WHERE cost_table = 'SELECT * FROM trips';
--> 0.2: a|1|red|2.0;b|1|red|3.0;c|2|red|4.0;d|2|red|1.0
SELECT site_id, reach FROM redblue_approx('SELECT id FROM pts', 0, 0, 0)
WHERE fixed = 'SELECT * FROM cover_0_2' AND cost_table = 'SELECT * FROM trips';
--> 0.2: S|3.0;U|4.0

-- The average, loads and both colors.
SELECT site_id, served, round(mean_distance, 6), uncovered
FROM redblue_median('SELECT * FROM pts', 2, 0, 0) WHERE sites = 'SELECT * FROM lots' ORDER BY 1;
--> 0.3: s1|2|7.5|0.0;s2|2|7.5|0.0
SELECT site_id, served_weight, served_ids, round(mean_distance, 6)
FROM redblue_median('SELECT * FROM pts', 0, 0, 0)
WHERE fixed = 'SELECT *, iif(x = 0, 1, 3) AS seats FROM own' AND max_load = 'seats';
--> 0.3: west|1.0|["a"]|28.584953;east|3.0|["b","c","d"]|28.584953
SELECT DISTINCT round(radius, 6) FROM redblue_approx('SELECT * FROM pts', 1, 1, 10)
WHERE sites = 'SELECT * FROM lots' AND both_colors = 1;
--> 0.3: 106.301458
SELECT point_id, center_id FROM redblue_assign('SELECT * FROM pts',
  'SELECT *, iif(x = 0, ''["d"]'', ''["a", "b"]'') AS served_ids FROM own') WHERE center_id NOT NULL;
--> 0.3: a|east;b|east;d|west

-- Paths, and the columns that say where lines meet.
CREATE TABLE drawn_streets AS SELECT 'SRID=32618;LINESTRING ' || column1 AS geom
FROM (VALUES ('(0 0, 900 0)'), ('(800 0.02, 800 500, 0 500)'), ('(100 -50, 100 550)'));
SELECT point_id, center_id, color, round(distance), distance_unit, off_road, length(geom)
FROM redblue_paths('SELECT 0 AS x, 530 AS y', 'SELECT * FROM origin')
WHERE road_graph IN ('SELECT geom, 0 AS road_level FROM drawn_streets',
                     'SELECT geom, NULL AS road_level FROM drawn_streets') ORDER BY distance;
--> 0.4: 1|1|red|730.0|m|30.0|97;1|1|red|2130.0|m|30.0|113
