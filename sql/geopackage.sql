-- Write a plan as the point layer redblue_plan of a GeoPackage, for QGIS or ogrinfo to open. It is
-- plain SQL, for any host. It replaces an earlier layer of that name, or on an error changes nothing.
-- Attach your own file here, and its other layers stay.
ATTACH 'build/plan.gpkg' AS gpkg;

-- Your points, such as SELECT geom FROM gpkg.shops. If they are projected, drop the unit below.
CREATE TEMP VIEW places AS
SELECT redblue_point(column1, column2, 4326) AS geom
FROM (VALUES (5.32, 60.39), (10.75, 59.91), (10.40, 63.43), (5.73, 58.97), (7.99, 58.15));
CREATE TEMP TABLE plan AS SELECT * FROM redblue_approx('SELECT * FROM places', 2, 2, 100, 'km');

-- The tables of a GeoPackage, for a file that lacks any. The two PRAGMAs are for a new file only.
BEGIN;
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
CREATE TABLE IF NOT EXISTS gpkg.gpkg_extensions (
  table_name TEXT, column_name TEXT, extension_name TEXT NOT NULL, definition TEXT NOT NULL,
  scope TEXT NOT NULL, UNIQUE (table_name, column_name, extension_name));
CREATE TABLE IF NOT EXISTS gpkg.gpkg_ogr_contents (table_name TEXT NOT NULL PRIMARY KEY, feature_count INTEGER);
INSERT OR IGNORE INTO gpkg.gpkg_spatial_ref_sys
  (srs_name, srs_id, organization, organization_coordsys_id, definition)
VALUES ('Undefined Cartesian SRS', -1, 'NONE', -1, 'undefined'),
       ('Undefined geographic SRS', 0, 'NONE', 0, 'undefined'),
       ('WGS 84', 4326, 'EPSG', 4326,
        'GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],' ||
        'PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433],AUTHORITY["EPSG","4326"]]');

-- The points' own system, which is bytes 5 to 8 of each. A plan for Web Mercator is in degrees.
CREATE TEMP TABLE system AS
SELECT iif(lat IS NOT NULL AND definition LIKE 'PROJ%', 4326, srs_id) AS srs_id
FROM gpkg.gpkg_spatial_ref_sys, plan
WHERE substr(redblue_point(0, 0, srs_id), 5, 4) = (SELECT substr(geom, 5, 4) FROM places) LIMIT 1;

-- An earlier layer goes, with the index and the count that GDAL or QGIS may have added.
DROP TABLE IF EXISTS gpkg.redblue_plan;
DROP TABLE IF EXISTS gpkg.rtree_redblue_plan_geom;
DELETE FROM gpkg.gpkg_extensions WHERE table_name = 'redblue_plan';
DELETE FROM gpkg.gpkg_ogr_contents WHERE table_name = 'redblue_plan';

CREATE TABLE gpkg.redblue_plan (
  center_id INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, geom POINT, color TEXT, served INTEGER, reach REAL);
INSERT INTO gpkg.redblue_plan
SELECT center_id, redblue_point(x, y, srs_id), color, served, reach FROM plan, system;
INSERT OR REPLACE INTO gpkg.gpkg_contents (table_name, data_type, identifier, srs_id)
SELECT 'redblue_plan', 'features', 'redblue_plan', srs_id FROM system;

-- This fails unless the layer has rows. The shell goes on after an error, but not on the same line.
REPLACE INTO gpkg.gpkg_geometry_columns
VALUES ('redblue_plan', 'geom', 'POINT', (SELECT srs_id FROM system, gpkg.redblue_plan), 0, 0); COMMIT;
