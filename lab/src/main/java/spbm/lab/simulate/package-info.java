/** {@code spbm-lab simulate}, with its captures and replays. */
package spbm.lab.simulate;
