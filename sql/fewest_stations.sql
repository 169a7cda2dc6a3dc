-- The fewest stations that reach every home within 12 minutes by road, from homes and lots that
-- have only coordinates. roads_from_lines.sql makes `nodes` and `edges` from a layer of your own.
.import --csv sql/perquimans_nodes.csv nodes
.import --csv sql/perquimans_roads.csv roads

-- At 40 km/h.
CREATE TABLE edges AS
SELECT source, target, meters * 60.0 / 40000 AS cost, meters * 60.0 / 40000 AS reverse_cost FROM roads;

-- Made-up places, a little off the roads.
CREATE TABLE homes AS SELECT 'home ' || id AS id, lat + 0.0003 AS lat, lon FROM nodes WHERE id % 3 = 0;
CREATE TABLE lots AS SELECT 'lot ' || id AS id, lat - 0.0003 AS lat, lon FROM nodes WHERE id % 70 = 0;

-- Real layers have scraps of road that join nothing, and a place snapped to one is cut off. So keep
-- the nodes that can be reached from one on the main network, here node 1000.
CREATE TABLE connected AS
SELECT nodes.*
FROM nodes JOIN redblue_assign('SELECT id, id AS node FROM nodes', 'SELECT 1000 AS node') ON point_id = id
WHERE road_graph = 'SELECT * FROM edges' AND distance IS NOT NULL;

CREATE TABLE snapped_homes AS
SELECT homes.*, center_id AS node
FROM homes JOIN redblue_assign('SELECT * FROM homes', 'SELECT * FROM connected') ON point_id = id;
CREATE TABLE snapped_lots AS
SELECT lots.*, center_id AS node
FROM lots JOIN redblue_assign('SELECT * FROM lots', 'SELECT * FROM connected') ON point_id = id;

-- Set aside the homes that no lot reaches in time. With them in, centers_bound would be NULL.
CREATE TABLE too_far AS
SELECT point_id AS id, distance AS minutes
FROM redblue_assign('SELECT * FROM snapped_homes', 'SELECT * FROM snapped_lots')
WHERE road_graph = 'SELECT * FROM edges' AND (distance > 12 OR distance IS NULL);

-- A plan has no node, so it takes that of each site.
CREATE TABLE stations AS
SELECT plan.*, node
FROM redblue_cover('SELECT * FROM snapped_homes WHERE id NOT IN (SELECT id FROM too_far)',
                   1000, 0, 0, 12) plan
JOIN snapped_lots ON id = site_id
WHERE sites = 'SELECT * FROM snapped_lots' AND road_graph = 'SELECT * FROM edges';

.mode box
SELECT count(*) AS stations, centers_bound AS proven_least, round(max(reach), 1) AS minutes,
       (SELECT count(*) FROM too_far) AS homes_too_far
FROM stations;

-- To see the roads too, draw 'SELECT *, id AS node FROM nodes' in place of the homes.
.mode list
.headers off
.once build/stations.svg
SELECT svg FROM redblue_svg('SELECT * FROM snapped_homes', 'SELECT * FROM stations')
WHERE road_graph = 'SELECT * FROM edges' AND max_reach = 12;
