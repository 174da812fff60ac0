/** Internal. HDF5 files, those of MATLAB 7.3 included, through jHDF. */
package shatter.blockmatrix.io.hdf5;
