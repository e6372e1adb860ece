package cleave.internal.engine;

/** Row-length results that outlive the engine that computed them. */
@FunctionalInterface
public interface Published extends Kept<RowValues> {}
