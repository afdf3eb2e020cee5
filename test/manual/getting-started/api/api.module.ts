// Stands for the module that the scaffold writes, which test/built/scaffold.test.mjs compiles.
export declare class ApiModule {}
