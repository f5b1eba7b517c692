/** Typed and checked settings. */
package spbm.routing.settings;
