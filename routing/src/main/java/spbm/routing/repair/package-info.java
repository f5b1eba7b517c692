/** Making good what the air lost: acknowledgements, requests, rescue floods and their budget. */
package spbm.routing.repair;
