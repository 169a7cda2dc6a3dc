-- The view `roads`, for cars and in minutes, from OpenStreetMap as ogr2ogr writes it:
--
--   ogr2ogr osm.gpkg region.osm.pbf lines
--
-- A road goes at its maxspeed, or else at a guess for its class. Any class that is not listed is
-- left out: paths, tracks, streams and fences. A ferry counts if it says that it takes cars, and its
-- time has no wait in it. Bollards and gates are points, which this does not read, so a car drives
-- through them.
--
-- For ambulances, take 'emergency' and 'emergency_access' out of the two lists of what is closed.
CREATE TEMP VIEW roads AS
WITH classes(class, usual_kmh) AS (
  VALUES ('motorway', 110), ('trunk', 90), ('primary', 70), ('secondary', 60), ('tertiary', 50),
         ('motorway_link', 60), ('trunk_link', 50), ('primary_link', 40), ('secondary_link', 40),
         ('tertiary_link', 30), ('unclassified', 40), ('residential', 30), ('road', 30),
         ('living_street', 10), ('service', 15), ('ferry', 15)
), closed(access) AS (
  VALUES ('no'), ('private'), ('agricultural'), ('forestry'), ('emergency'), ('psv'), ('bus'),
         ('military')
), tagged AS (
  -- other_tags is JSON, or else "key"=>"value","key"=>"value", which is nearly that.
  SELECT geom, highway,
         iif(other_tags LIKE '{%', other_tags,
             '{' || replace(replace(replace(replace(ifnull(other_tags, ''), '"=>"', '":"'),
                    char(9), ' '), char(10), ' '), char(13), ' ') || '}') AS tags
  FROM lines WHERE highway <> '' OR other_tags LIKE '%"ferry"%'
), described AS (
  -- Of the tags on access and on direction, the most specific decides.
  SELECT geom, tags, iif(tags ->> 'route' = 'ferry', 'ferry', highway) AS class,
         tags ->> 'maxspeed' AS maxspeed,
         coalesce(tags ->> 'motorcar', tags ->> 'motor_vehicle', tags ->> 'vehicle',
                  tags ->> 'access') AS for_cars,
         coalesce(tags ->> 'oneway:motorcar', tags ->> 'oneway:motor_vehicle',
                  tags ->> 'oneway:vehicle', tags ->> 'oneway') AS direction
  FROM tagged
)
SELECT geom,
       CASE WHEN maxspeed = 'walk' THEN 6
            WHEN CAST(maxspeed AS REAL) > 0
            THEN CAST(maxspeed AS REAL)
                 * CASE WHEN maxspeed LIKE '%mph' THEN 1.609344 WHEN maxspeed LIKE '%knots' THEN 1.852
                        ELSE 1 END
            ELSE usual_kmh END AS kmh,
       CASE WHEN direction IN ('yes', 'true', '1') THEN 1
            WHEN direction IN ('-1', 'reverse') THEN -1
            WHEN direction IN ('no', 'false', '0', 'alternating') THEN 0
            WHEN class = 'motorway' OR tags ->> 'junction' IN ('roundabout', 'circular') THEN 1
            ELSE 0 END AS oneway,
       -- Nothing joins a motorway, a ferry or a tunnel, but a passage under a building is a street.
       iif(class IN ('motorway', 'motorway_link', 'ferry')
           OR tags ->> 'tunnel' NOT IN ('no', 'building_passage'), 0, NULL) AS max_access_m,
       -- OpenStreetMap has a shared node at every junction, so any other crossing is a bridge.
       NULL AS road_level
FROM described JOIN classes USING (class)
-- A list, such as agricultural;forestry, opens the road if any of its words does.
WHERE EXISTS (SELECT 1 FROM json_each('[' || replace(json_quote(ifnull(for_cars, '')), ';', '","') || ']')
              WHERE trim(value) NOT IN closed)
  AND ifnull(tags ->> 'service', '') NOT IN ('emergency_access')
  AND tags ->> 'impassable' IS NOT 'yes'
  -- A reversible road is closed each way for hours on end.
  AND direction IS NOT 'reversible'
  AND (class <> 'ferry' OR coalesce(tags ->> 'motorcar', tags ->> 'motor_vehicle', tags ->> 'vehicle') NOT NULL
       OR tags ->> 'ferry' IN (SELECT class FROM classes));
