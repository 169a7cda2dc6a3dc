-- The view `roads`, in minutes, from a graph that OSMnx has saved:
--
--   graph = ox.add_edge_speeds(ox.graph_from_place(place, network_type="drive"))
--   ox.save_graph_geopackage(graph, "osmnx.gpkg")
--
-- Without add_edge_speeds, drop kmh, and travel costs its length.
--
-- Each line is drawn in its direction of travel, so u, v and `reversed` do not matter. With
-- directed=True a two-way road has a row for each direction, which does no harm. oneway is 1 or 0,
-- or True or False as text.
CREATE TEMP VIEW roads AS
SELECT geom, speed_kph AS kmh, oneway,
       -- Nothing joins a motorway or a tunnel, and a crossing with no shared vertex is a bridge.
       iif(highway LIKE '%motorway%' OR tunnel LIKE '%yes%', 0, NULL) AS max_access_m,
       NULL AS road_level
-- A graph has only the columns that some road has a tag for, so these stand in for any that it lacks.
FROM (SELECT *, '' AS highway, '' AS tunnel FROM edges);
