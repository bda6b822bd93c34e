import java.util.StringJoiner;
import java.util.TreeMap;
import org.hipparchus.CalculusFieldElement;
import org.hipparchus.geometry.euclidean.threed.*;
import org.orekit.bodies.*;
import org.orekit.estimation.measurements.*;
import org.orekit.files.sp3.*;
import org.orekit.forces.ForceModel;
import org.orekit.forces.radiation.*;
import org.orekit.frames.*;
import org.orekit.orbits.CartesianOrbit;
import org.orekit.propagation.*;
import org.orekit.utils.Constants;

/** Fits each satellite of one system, as `gnsskit fit` does. Arguments: DATA_FOLDER SP3 SYSTEM shadow|stock */
public class FitOrbits extends Common {
    /** N/m² at 1 au. */
    private static final double SOLAR_PRESSURE = 4.56e-6;
    /** m: the loosest integrator tolerance that keeps the result. */
    private static final double TOLERANCE = 1e-3;

    public static void main(String[] args) throws Exception {
        loadData(args[0]);
        boolean isShadowed = args[3].equals("shadow");
        var field = gravityField("egm96-21.gfc", 12);
        Frame gcrf = FramesFactory.getGCRF();
        SP3 day = new SP3Parser(MU, 7, name -> itrf()).parse(open(args[0], args[1]));
        StringJoiner fits = new StringJoiner(",", "[", "]");
        for (var entry : new TreeMap<>(day.getSatellites()).entrySet()) {
            if (!entry.getKey().startsWith(args[2])) continue;
            SP3Ephemeris ephemeris = entry.getValue();
            var first = ephemeris.getSegments().get(0).getPropagator().getPVCoordinates(ephemeris.getStart(), gcrf);
            double threshold = isShadowed ? 5e-2 : 1e-3;
            var guess = new CartesianOrbit(first, gcrf, MU);
            var estimator = estimator(guess, 1000, field, ecom2(isShadowed), TOLERANCE, threshold);
            var satellite = new ObservableSatellite(0);
            for (SP3Segment segment : ephemeris.getSegments()) {
                for (SP3Coordinate record : segment.getCoordinates()) {
                    var toGcrf = itrf().getStaticTransformTo(gcrf, record.getDate());
                    Vector3D position = toGcrf.transformPosition(record.getPosition());
                    estimator.addMeasurement(new Position(record.getDate(), position, 1, 1, satellite));
                }
            }
            estimator.estimate();
            fits.add("{\"id\":\"" + entry.getKey() + "\",\"rms\":" + rms(estimator) + "}");
        }
        System.out.println("{\"satellites\":" + fits + "}");
    }

    /** Nine terms, scaled by the sunlight that arrives if `isShadowed`. */
    static ForceModel ecom2(boolean isShadowed) {
        CelestialBody sun = CelestialBodyFactory.getSun();
        if (!isShadowed) return new ECOM2(2, 1, 0, sun, RADIUS);
        LightFluxModel flux = new ConicallyShadowedLightFluxModel(Constants.SUN_RADIUS, sun, RADIUS);
        return new ECOM2(2, 1, 0, sun, RADIUS) {
            @Override
            public Vector3D acceleration(SpacecraftState state, double[] parameters) {
                return super.acceleration(state, parameters).scalarMultiply(light(state));
            }

            @Override
            public <T extends CalculusFieldElement<T>> FieldVector3D<T> acceleration(FieldSpacecraftState<T> state,
                                                                                     T[] parameters) {
                return super.acceleration(state, parameters).scalarMultiply(light(state.toSpacecraftState()));
            }

            private double light(SpacecraftState state) {
                return flux.getLightFluxVector(state).getNorm() / SOLAR_PRESSURE;
            }
        };
    }
}
