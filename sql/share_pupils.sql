-- Share pupils among schools that exist, each with its own number of seats, for the shortest drives.
ATTACH 'file:sql/county.gpkg?mode=ro' AS county;

CREATE TEMP VIEW homes AS SELECT fid, geom, population / 8 AS pupils FROM blocks;
CREATE TEMP VIEW schools AS
SELECT fid, geom, street, column2 AS seats
FROM lots JOIN (VALUES (10, 600), (40, 300), (70, 450), (100, 300)) ON fid = column1;

CREATE TEMP TABLE plan AS
SELECT * FROM redblue_median('SELECT * FROM homes', 0, 0, 0)
WHERE fixed = 'SELECT * FROM schools' AND road_graph = 'SELECT * FROM roads'
  AND weighted_by = 'pupils' AND max_load = 'seats';

-- A row for each block, with its drive as a line. It follows served_ids, so the school need not be the
-- nearest. docs/guide.md shows how ogr2ogr writes such a query as a layer.
CREATE TEMP TABLE trips AS
SELECT point_id AS block, street AS school, distance AS minutes, paths.geom
FROM redblue_paths('SELECT * FROM homes', 'SELECT * FROM plan') AS paths
LEFT JOIN plan USING (center_id) LEFT JOIN schools ON fid = site_id
WHERE road_graph = 'SELECT * FROM roads';

.mode box
SELECT street, seats, served_weight AS pupils, round(reach, 1) AS longest_minutes
FROM plan JOIN schools ON fid = site_id ORDER BY center_id;

SELECT DISTINCT round(mean_distance, 1) AS average_minutes, uncovered AS pupils_with_no_seat FROM plan;
