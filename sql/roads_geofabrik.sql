-- The view `roads`, for cars and in minutes, from Geofabrik's free shapefiles of OpenStreetMap:
--
--   ogr2ogr -nlt MULTILINESTRING geofabrik.gpkg gis_osm_roads_free_1.shp
--
-- A maxspeed of 0 is unknown, so that road goes at a guess for its class. Any class that is not
-- listed is left out. oneway is F, T or B, which redblue reads. The files do not mark private roads,
-- and have no ferries.
CREATE TEMP VIEW roads AS
WITH classes(fclass, usual_kmh) AS (
  VALUES ('motorway', 110), ('trunk', 90), ('primary', 70), ('secondary', 60), ('tertiary', 50),
         ('motorway_link', 60), ('trunk_link', 50), ('primary_link', 40), ('secondary_link', 40),
         ('tertiary_link', 30), ('unclassified', 40), ('residential', 30), ('unknown', 30),
         ('living_street', 10), ('service', 15)
)
SELECT geom, iif(maxspeed > 0, maxspeed, usual_kmh) AS kmh, oneway,
       -- Nothing joins a motorway or a tunnel, and a crossing with no shared vertex is a bridge.
       iif(fclass IN ('motorway', 'motorway_link') OR tunnel = 'T', 0, NULL) AS max_access_m,
       NULL AS road_level
FROM (SELECT *, 'F' AS tunnel FROM gis_osm_roads_free_1) JOIN classes USING (fclass);
