-- The fewest stations that reach every block within 8 minutes by road, and their map.
ATTACH 'file:sql/county.gpkg?mode=ro' AS county;

-- Set aside the blocks that no lot reaches in time. With them in, centers_bound would be NULL.
CREATE TEMP TABLE too_far AS
SELECT point_id AS fid, distance AS minutes
FROM redblue_assign('SELECT * FROM blocks', 'SELECT * FROM lots')
WHERE road_graph = 'SELECT * FROM roads' AND (distance > 8 OR distance IS NULL);

CREATE TEMP TABLE stations AS
SELECT *
FROM redblue_cover('SELECT * FROM blocks WHERE fid NOT IN (SELECT fid FROM too_far)', 1000, 0, 0, 8)
WHERE sites = 'SELECT * FROM lots' AND road_graph = 'SELECT * FROM roads';

.mode box
SELECT count(*) AS stations, centers_bound AS proven_least, round(max(reach), 1) AS minutes,
       (SELECT count(*) FROM too_far) AS blocks_too_far
FROM stations;

.mode list
.headers off
.once build/stations.svg
SELECT svg FROM redblue_svg('SELECT * FROM blocks', 'SELECT * FROM stations')
WHERE road_graph = 'SELECT * FROM roads' AND max_reach = 8;
