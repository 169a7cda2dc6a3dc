-- GeoJSON for a map: a Point feature for each center. Redirect the output to a .geojson file.
.import --csv sql/airports.csv airports

CREATE TABLE plan AS
SELECT * FROM redblue_approx('SELECT latitude, longitude FROM airports WHERE state = ''MT''', 2, 2, 300)
WHERE unit = 'km';

CREATE VIEW map AS
SELECT json_object('type', 'FeatureCollection', 'features', json_group_array(json_object(
  'type', 'Feature',
  'id', center_id,
  'geometry', json_object('type', 'Point', 'coordinates', json(coords)),
  'properties', json_object('color', color, 'served', served, 'reach_km', reach)
))) AS geojson
FROM plan;

SELECT geojson FROM map;
