-- Make nodes and edges from a layer of road lines in GeoJSON. For a layer in any other format:
--
--   ogr2ogr -f GeoJSON -t_srs EPSG:4326 roads.geojson roads.gpkg
--
-- and take CAST(readfile('roads.geojson') AS TEXT) for the text below. Every vertex becomes a node,
-- so two lines meet wherever they share one, and a bridge does not meet the road beneath it.
CREATE TABLE layer AS SELECT '{"type": "FeatureCollection", "features": [
  {"type": "Feature", "properties": {"maxspeed": "50 mph"}, "geometry": {"type": "LineString",
   "coordinates": [[-76.50, 36.20], [-76.47, 36.20], [-76.44, 36.21], [-76.40, 36.21]]}},
  {"type": "Feature", "properties": {"maxspeed": null}, "geometry": {"type": "MultiLineString",
   "coordinates": [[[-76.47, 36.17], [-76.47, 36.20]], [[-76.47, 36.20], [-76.47, 36.24]]]}},
  {"type": "Feature", "properties": {"maxspeed": 30, "oneway": "yes"}, "geometry": {
   "type": "LineString", "coordinates": [[-76.47, 36.24], [-76.45, 36.23]]}},
  {"type": "Feature", "properties": {"maxspeed": "30", "oneway": "-1"}, "geometry": {
   "type": "LineString", "coordinates": [[-76.44, 36.21], [-76.45, 36.23]]}}]}' AS geojson;

-- Six decimals are about 10 cm. Fewer will join lines whose ends do not quite touch.
CREATE TABLE vertices AS
SELECT feature.key AS road, part.key AS part, vertex.key AS step,
       round(vertex.value ->> 0, 6) AS lon, round(vertex.value ->> 1, 6) AS lat
FROM layer, json_each(geojson, '$.features') feature,
     json_each(iif(feature.value ->> '$.geometry.type' = 'LineString',
                   json_array(feature.value -> '$.geometry.coordinates'),
                   feature.value -> '$.geometry.coordinates')) part,
     json_each(part.value) vertex;

-- The properties are named as in OpenStreetMap, where a oneway of -1 runs against the line. A road
-- with no speed gets 50 km/h, since a NULL cost would close it.
CREATE TABLE rules AS
SELECT road,
       iif(CAST(speed AS REAL) > 0, speed * iif(speed LIKE '%mph', 1.609344, 1), 50) AS kmh,
       oneway IS NOT '-1' AS forward,
       oneway IS NULL OR oneway NOT IN ('yes', 'true', '1') AS backward
FROM (SELECT key AS road, value ->> '$.properties.maxspeed' AS speed,
             lower(value ->> '$.properties.oneway') AS oneway
      FROM layer, json_each(geojson, '$.features'));

CREATE TABLE nodes(id INTEGER PRIMARY KEY, lon, lat, UNIQUE (lon, lat));
INSERT OR IGNORE INTO nodes(lon, lat) SELECT lon, lat FROM vertices;

-- An edge joins each vertex to the next, and costs minutes. redblue_assign measures its length.
CREATE TABLE edges AS
WITH segments AS MATERIALIZED (
  SELECT road, id AS source, lead(id) OVER line AS target,
         json_array(lon, lat, lead(lon) OVER line, lead(lat) OVER line) AS ends
  FROM vertices JOIN nodes USING (lon, lat)
  WINDOW line AS (PARTITION BY road, part ORDER BY step)
)
SELECT source, target, iif(forward, distance / kmh * 60, NULL) AS cost,
       iif(backward, distance / kmh * 60, NULL) AS reverse_cost
FROM (SELECT * FROM segments WHERE target IS NOT NULL) JOIN rules USING (road)
CROSS JOIN redblue_assign('SELECT ?1 AS lon, ?2 AS lat', 'SELECT ?3 AS lon, ?4 AS lat', 'km', ends);

CREATE TABLE plan AS
SELECT * FROM redblue_approx('SELECT id AS node FROM nodes', 1, 0, 0)
WHERE sites = 'SELECT *, id AS node FROM nodes' AND road_graph = 'SELECT * FROM edges';

.mode box
SELECT lat, lon, served, round(radius, 1) AS minutes FROM plan;
