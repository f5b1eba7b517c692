/** GPX files, and walking their tracks. */
package spbm.position.gpx;
