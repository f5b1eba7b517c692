/** The survey, by which one node learns of all others: it runs only when someone asks. */
package spbm.routing.survey;
