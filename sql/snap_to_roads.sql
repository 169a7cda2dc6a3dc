-- Snap places to their nearest road node, and plan by road. The nodes stand in as the centers of
-- redblue_assign, so its center_id is the node and its distance is how far the place had to move.
.import --csv sql/perquimans_nodes.csv nodes
.import --csv sql/perquimans_roads.csv roads

CREATE TABLE farms(id, lat, lon);
INSERT INTO farms VALUES
  ('A', 36.190, -76.466), ('B', 36.268, -76.536), ('C', 36.125, -76.290), ('D', 36.240, -76.360),
  ('E', 36.105, -76.470), ('F', 36.330, -76.480), ('G', 36.165, -76.560), ('H', 36.175, -76.380);

CREATE TABLE snapped AS
SELECT point_id AS id, center_id AS node, distance AS moved_m
FROM redblue_assign('SELECT * FROM farms', 'SELECT * FROM nodes');

CREATE TABLE plan AS
SELECT * FROM redblue_approx('SELECT * FROM snapped', 2, 0, 0)
WHERE sites = 'SELECT *, id AS node FROM nodes'
  AND road_graph = 'SELECT source, target, meters AS cost, meters AS reverse_cost FROM roads';

-- A long move is a warning: the nearest node may be across a river.
.mode box
SELECT id, node, round(moved_m) AS moved_m FROM snapped ORDER BY moved_m DESC LIMIT 3;
SELECT site_id AS node, lat, lon, served, round(reach) AS reach_m FROM plan;
