-- Plans for the airports of the contiguous United States, and on the roads of Perquimans County,
-- North Carolina. `make demo` runs this.
.import --csv sql/airports.csv airports
ATTACH 'file:sql/county.gpkg?mode=ro' AS county;
.mode box

CREATE VIEW mainland AS
SELECT iata AS id, city, state, latitude, longitude FROM airports
WHERE CAST(latitude AS REAL) BETWEEN 24 AND 50 AND CAST(longitude AS REAL) BETWEEN -125 AND -66;

CREATE TABLE plan AS
SELECT * FROM redblue_approx('SELECT * FROM mainland', 5, 4, 1500) WHERE unit = 'km';

CREATE TABLE corridor AS
SELECT * FROM redblue_line('SELECT * FROM mainland WHERE state = ''CA''', 2, 2, 300)
WHERE line = '[[-117.16, 32.72], [-122.39, 40.59]]' AND unit = 'km';

-- Each center of both plans, with the town of the airport nearest to it.
CREATE TEMP VIEW named AS
WITH centers AS (SELECT 'plan' AS source, * FROM plan UNION ALL SELECT 'corridor', * FROM corridor)
SELECT source, c.center_id, c.color, printf('%.2f', lat) AS lat, printf('%.2f', lon) AS lon,
       m.city || ', ' || m.state AS near, served AS airports, round(reach) AS reach_km
FROM centers c
CROSS JOIN redblue_assign('SELECT ?1 AS lat, ?2 AS lon', 'SELECT *, ''red'' AS color FROM mainland',
                          'km', json_array(c.lat, c.lon)) nearest
JOIN mainland m ON m.id = nearest.center_id;

.print
.print 'redblue_approx: 5 red and 4 blue centers anywhere, every red 1,500 km from every blue'
SELECT center_id, color, lat, lon, near, airports, reach_km FROM named WHERE source = 'plan'
ORDER BY center_id;
SELECT round(radius) AS radius_km, round(lower_bound) AS lower_bound_km,
       round(separation) AS separation_km
FROM plan LIMIT 1;

.print
.print 'redblue_line: 2 red and 2 blue for California, from San Diego to Redding, 300 km apart'
SELECT center_id, color, lat, lon, near, airports, reach_km FROM named WHERE source = 'corridor'
ORDER BY center_id;
SELECT round(radius) AS optimal_radius_km, round(separation) AS separation_km FROM corridor LIMIT 1;

-- The blocks are polygons, the lots points, and the roads lines with a speed and one-ways.
CREATE TABLE stations AS
SELECT * FROM redblue_approx('SELECT * FROM blocks', 3, 2, 20, 'km')
WHERE sites = 'SELECT * FROM lots' AND road_graph = 'SELECT * FROM roads';

.print
.print 'By road: 3 red and 2 blue stations for Perquimans County, 20 km apart as the crow flies'
SELECT center_id, color, street, served AS blocks, round(reach, 1) AS minutes
FROM stations JOIN lots ON fid = site_id ORDER BY center_id;
SELECT round(radius, 1) AS radius_minutes, iif(lower_bound = radius, 'yes', 'no') AS proven_optimal,
       round(separation, 1) AS separation_km
FROM stations LIMIT 1;

.print
.print 'redblue_cover: the fewest stations that reach every block within 12 minutes'
SELECT count(*) AS stations, centers_bound AS proven_least, round(max(reach), 1) AS minutes
FROM redblue_cover('SELECT * FROM blocks', 100, 0, 0, 12)
WHERE sites = 'SELECT * FROM lots' AND road_graph = 'SELECT * FROM roads';

.mode list
.headers off
.once build/demo.svg
SELECT svg FROM redblue_svg('SELECT * FROM mainland', 'SELECT * FROM plan', 'km');
.once build/roads.svg
SELECT svg FROM redblue_svg('SELECT * FROM blocks', 'SELECT * FROM stations', 'km')
WHERE road_graph = 'SELECT * FROM roads';
.print
.print 'The first plan is drawn in build/demo.svg, and the one by road in build/roads.svg'
