/** Internal. NumPy's .npy and .npz files, SciPy's sparse ones included. Nothing is unpickled. */
package shatter.blockmatrix.io.numpy;
