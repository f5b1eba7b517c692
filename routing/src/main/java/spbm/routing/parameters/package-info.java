/** Every constant and setting of the default protocol and its membership, each with its reason. */
package spbm.routing.parameters;
