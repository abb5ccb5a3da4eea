/** The compiled kernel, in base64. tools/kernel-plugin.js supplies this module at build time. */
export declare const kernelBinary: string;
