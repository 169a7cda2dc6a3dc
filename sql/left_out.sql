-- Who is left out: the counties beyond the radius of a plan for 95% of the people of Tennessee.
.import --csv sql/counties.csv counties

CREATE VIEW tennessee AS SELECT * FROM counties WHERE state = 'Tennessee';

CREATE TABLE plan AS
SELECT * FROM redblue_approx('SELECT * FROM tennessee', 3, 3, 200, 'km')
WHERE sites = 'SELECT * FROM tennessee' AND weighted_by = 'population' AND leave_out = 0.05;

CREATE TABLE left_out AS
SELECT name, CAST(population AS INTEGER) AS population, distance
FROM tennessee
JOIN redblue_assign('SELECT * FROM tennessee', 'SELECT * FROM plan', 'km') ON point_id = geoid
WHERE distance > (SELECT radius FROM plan);

.mode box
SELECT (SELECT round(radius) FROM plan) AS radius_km, count(*) AS counties_left_out,
       sum(population) AS people_left_out
FROM left_out;
SELECT name, population, round(distance) AS km FROM left_out ORDER BY population DESC LIMIT 5;

-- With the radius as max_reach, the picture marks the same counties.
.mode list
.headers off
.once build/left_out.svg
SELECT svg FROM redblue_svg('SELECT * FROM tennessee', 'SELECT * FROM plan', 'km')
WHERE max_reach = (SELECT radius FROM plan);
