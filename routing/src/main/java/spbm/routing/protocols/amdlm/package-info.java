/** AMDLM and MDLM: multicast through location servers. */
package spbm.routing.protocols.amdlm;
