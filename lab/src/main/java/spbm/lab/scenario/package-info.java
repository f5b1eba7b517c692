/** Scenarios: their keys and files, and what one seed draws from them. */
package spbm.lab.scenario;
