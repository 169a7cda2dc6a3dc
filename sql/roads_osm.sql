-- The view `roads`, for cars and in minutes, from OpenStreetMap as ogr2ogr writes it:
--
--   ogr2ogr osm.gpkg region.osm.pbf lines
--
-- A road goes at its maxspeed, or else at a guess for its class. Any class that is not listed is
-- left out: paths, tracks, ferries, streams and fences.
CREATE TEMP VIEW roads AS
WITH classes(highway, usual_kmh) AS (
  VALUES ('motorway', 110), ('trunk', 90), ('primary', 70), ('secondary', 60), ('tertiary', 50),
         ('motorway_link', 60), ('trunk_link', 50), ('primary_link', 40), ('secondary_link', 40),
         ('tertiary_link', 30), ('unclassified', 40), ('residential', 30), ('living_street', 10),
         ('service', 15)
), tagged AS (
  -- other_tags is "key"=>"value","key"=>"value", which is nearly JSON.
  SELECT *, '{' || replace(replace(replace(replace(ifnull(other_tags, ''), '"=>"', '":"'),
                   char(9), ' '), char(10), ' '), char(13), ' ') || '}' AS tags
  FROM lines JOIN classes USING (highway)
)
SELECT geom,
       coalesce(nullif(max(CAST(tags ->> 'maxspeed' AS REAL), 0), 0)
                * iif(tags ->> 'maxspeed' LIKE '%mph', 1.609344, 1), usual_kmh) AS kmh,
       CASE WHEN tags ->> 'oneway' IN ('yes', 'true', '1') THEN 1
            WHEN tags ->> 'oneway' IN ('-1', 'reverse') THEN -1
            WHEN tags ->> 'oneway' IN ('no', 'false', '0', 'alternating') THEN 0
            WHEN highway = 'motorway' OR tags ->> 'junction' IN ('roundabout', 'circular') THEN 1
            ELSE 0 END AS oneway
FROM tagged
-- The most specific tag on access decides. A reversible road is closed each way for hours on end.
WHERE coalesce(tags ->> 'motorcar', tags ->> 'motor_vehicle', tags ->> 'vehicle', tags ->> 'access', '')
      NOT IN ('no', 'private', 'agricultural', 'forestry')
  AND tags ->> 'oneway' IS NOT 'reversible';
