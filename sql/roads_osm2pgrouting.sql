-- The view `roads`, in seconds, from the table that osm2pgrouting makes:
--
--   ogr2ogr -lco GEOMETRY_NAME=the_geom ways.gpkg PG:dbname=routing ways
--
-- Its own `cost` is in degrees, and a negative cost closes a direction. The view leaves out source
-- and target, so that places join the lines by their positions and need no node.
CREATE TEMP VIEW roads AS
SELECT the_geom, cost_s AS cost, reverse_cost_s AS reverse_cost,
       -- Nothing joins a motorway: 101 to 103 in the usual mapconfig.xml. Tunnels are not marked.
       iif(tag_id BETWEEN 101 AND 103, 0, NULL) AS max_access_m,
       NULL AS road_level
FROM (SELECT *, NULL AS tag_id FROM ways);
