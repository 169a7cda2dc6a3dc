-- Write a plan as a point layer of a GeoPackage, build/plan.gpkg, for QGIS or ogrinfo to open.
-- To add the layer to a GeoPackage of your own, attach that file instead: its other layers stay.
.import --csv sql/airports.csv airports
ATTACH 'build/plan.gpkg' AS gpkg;
BEGIN;

-- The least that makes a database a GeoPackage. For one that exists, leave out the two PRAGMAs.
PRAGMA gpkg.application_id = 0x47504B47;
PRAGMA gpkg.user_version = 10200;
CREATE TABLE IF NOT EXISTS gpkg.gpkg_spatial_ref_sys (
  srs_name TEXT NOT NULL, srs_id INTEGER NOT NULL PRIMARY KEY, organization TEXT NOT NULL,
  organization_coordsys_id INTEGER NOT NULL, definition TEXT NOT NULL, description TEXT);
CREATE TABLE IF NOT EXISTS gpkg.gpkg_contents (
  table_name TEXT NOT NULL PRIMARY KEY, data_type TEXT NOT NULL, identifier TEXT UNIQUE,
  description TEXT DEFAULT '',
  last_change DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')),
  min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE,
  srs_id INTEGER REFERENCES gpkg_spatial_ref_sys (srs_id));
CREATE TABLE IF NOT EXISTS gpkg.gpkg_geometry_columns (
  table_name TEXT NOT NULL UNIQUE REFERENCES gpkg_contents (table_name), column_name TEXT NOT NULL,
  geometry_type_name TEXT NOT NULL, srs_id INTEGER NOT NULL REFERENCES gpkg_spatial_ref_sys (srs_id),
  z TINYINT NOT NULL, m TINYINT NOT NULL, PRIMARY KEY (table_name, column_name));
INSERT OR IGNORE INTO gpkg.gpkg_spatial_ref_sys
  (srs_name, srs_id, organization, organization_coordsys_id, definition)
VALUES ('Undefined Cartesian SRS', -1, 'NONE', -1, 'undefined'),
       ('Undefined geographic SRS', 0, 'NONE', 0, 'undefined'),
       ('WGS 84', 4326, 'EPSG', 4326,
        'GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],' ||
        'PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433],AUTHORITY["EPSG","4326"]]');

-- To plan from a layer of the file, pass 'SELECT * FROM gpkg.shops', with no unit if it is projected.
CREATE TEMP TABLE plan AS
SELECT * FROM redblue_approx('SELECT latitude, longitude FROM airports WHERE state = ''MT''',
                             2, 2, 300, 'km');

-- A plan with a lat is in degrees. Any other is in the system of its points: name their layer here.
CREATE TEMP TABLE system AS
SELECT iif(lat IS NOT NULL, 4326,
           (SELECT srs_id FROM gpkg.gpkg_geometry_columns WHERE table_name = 'shops')) AS srs_id
FROM plan LIMIT 1;

-- The layer, which replaces any earlier one of its name.
DROP TABLE IF EXISTS gpkg.redblue_plan;
CREATE TABLE gpkg.redblue_plan (
  center_id INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, geom POINT, color TEXT, served INTEGER,
  reach REAL);

-- A geometry is "GP", version 0, big-endian flags and the SRID, then a point as big-endian WKB.
-- ieee754_to_blob is the shell's own. The SRID's four bytes are the last of the double 2^52 + SRID.
INSERT INTO gpkg.redblue_plan
SELECT center_id,
       CAST(x'47500000' || substr(ieee754_to_blob((1 << 52) + (srs_id & 0xFFFFFFFF)), 5)
            || x'0000000001' || ieee754_to_blob(x) || ieee754_to_blob(y) AS BLOB),
       color, served, reach
FROM plan, system;

INSERT OR REPLACE INTO gpkg.gpkg_contents (table_name, data_type, identifier, srs_id)
SELECT 'redblue_plan', 'features', 'redblue_plan', srs_id FROM system;
INSERT OR REPLACE INTO gpkg.gpkg_geometry_columns
SELECT 'redblue_plan', 'geom', 'POINT', srs_id, 0, 0 FROM system;
COMMIT;

-- The layer reads back as centers.
.mode box
SELECT center_id, color, count(*) AS served, round(max(distance)) AS reach_km
FROM redblue_assign('SELECT latitude, longitude FROM airports WHERE state = ''MT''',
                    'SELECT * FROM gpkg.redblue_plan', 'km')
GROUP BY center_id;
