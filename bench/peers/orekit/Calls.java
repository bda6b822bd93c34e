import java.lang.management.ManagementFactory;
import java.util.*;
import java.util.function.*;
import org.hipparchus.geometry.euclidean.threed.Vector3D;
import org.orekit.bodies.*;
import org.orekit.estimation.measurements.*;
import org.orekit.estimation.measurements.modifiers.RangeTroposphericDelayModifier;
import org.orekit.forces.radiation.*;
import org.orekit.frames.*;
import org.orekit.gnss.SatelliteSystem;
import org.orekit.gnss.metric.messages.ssr.subtype.*;
import org.orekit.models.earth.ionosphere.SsrVtecIonosphericModel;
import org.orekit.models.earth.troposphere.*;
import org.orekit.orbits.CartesianOrbit;
import org.orekit.propagation.SpacecraftState;
import org.orekit.time.*;
import org.orekit.utils.*;

/** Orekit's side of bench/programs/calls.ts. Arguments: DATA_FOLDER ROUND_SECONDS CASE [SPANS] */
public class Calls extends Common {
    record Case(IntToDoubleFunction call, Map<String, IntFunction<double[]>> answers) {}

    static final int[] CHECKED_SECONDS = {1234, 20000, 61001, 86399};
    static final GeodeticPoint SITE = new GeodeticPoint(0.8, 0.15, 100);
    static final Vector3D POSITION = new Vector3D(1.2e7, 0.8e7, 2.2e7);
    static final Vector3D VELOCITY = new Vector3D(-2200, 3100, 70);
    static AbsoluteDate start;
    static double sink;

    public static void main(String[] args) {
        loadData(args[0]);
        start = new AbsoluteDate("2020-06-25T00:00:00", TimeScalesFactory.getGPS());
        Case timed = switch (args[2]) {
            case "week" -> week();
            case "tracking" -> tracking();
            case "troposphere" -> troposphere(Integer.parseInt(args[3]));
            case "ssrVtec" -> new Case(vtecDelay(0.01), single("delay", vtecDelay(0)));
            case "knocke" -> knocke();
            case "range" -> range();
            default -> throw new IllegalArgumentException("unknown case " + args[2]);
        };
        double seconds = time(timed.call(), Double.parseDouble(args[1]));
        StringJoiner answers = new StringJoiner(",", "{", "}");
        timed.answers().forEach((name, at) -> {
            double[] values = Arrays.stream(CHECKED_SECONDS).mapToObj(at).flatMapToDouble(Arrays::stream).toArray();
            answers.add("\"" + name + "\":" + Arrays.toString(values));
        });
        System.out.println("{\"seconds\":" + seconds + ",\"answers\":" + answers + "}");
    }

    /** Of this thread alone: the JVM's compiler and collector threads are not charged to Orekit. */
    static double cpuSeconds() {
        return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() / 1e9;
    }

    /**
     * The loop of bench/programs/timer.ts, for forty rounds and until the compiler has been idle for twelve.
     * Orekit is up to three times slower in its first ten seconds.
     */
    static double time(IntToDoubleFunction call, double roundSeconds) {
        // The first call loads the data.
        sink += call.applyAsDouble(0);
        double fastest = Double.POSITIVE_INFINITY;
        int next = 0;
        int batch = 1;
        for (int round = 0, idle = 0; round < 40 || (idle < 12 && round < 100); round++) {
            double compiling = compilerSeconds();
            double begin = cpuSeconds();
            double elapsed = 0;
            long calls = 0;
            while (elapsed < roundSeconds) {
                sink += callMany(call, next, batch);
                next = (next + batch) % 86400;
                calls += batch;
                double before = elapsed;
                elapsed = cpuSeconds() - begin;
                if (elapsed - before < roundSeconds / 50) batch *= 2;
            }
            fastest = Math.min(fastest, elapsed / calls);
            idle = compilerSeconds() - compiling < 0.05 * roundSeconds ? idle + 1 : 0;
        }
        return fastest;
    }

    static double compilerSeconds() {
        return ManagementFactory.getCompilationMXBean().getTotalCompilationTime() / 1e3;
    }

    static double callMany(IntToDoubleFunction call, int first, int count) {
        double sum = 0;
        for (int i = first; i < first + count; i++) sum += call.applyAsDouble(i % 86400);
        return sum;
    }

    static Map<String, IntFunction<double[]>> single(String name, IntToDoubleFunction call) {
        return Map.of(name, i -> new double[] {call.applyAsDouble(i)});
    }

    static SpacecraftState state(Vector3D position, Vector3D velocity, AbsoluteDate date, Frame frame, double mass) {
        var orbit = new CartesianOrbit(new PVCoordinates(position, velocity), frame, date, MU);
        return new SpacecraftState(orbit).withMass(mass);
    }

    static Case week() {
        DateComponents reference = new DateComponents(2020, 1, 1);
        TimeScales scales = TimeScalesFactory.getTimeScales();
        IntToDoubleFunction call = i -> {
            AbsoluteDate date = new GNSSDate(i % 1024, i * 7.0, SatelliteSystem.GPS, reference, scales).getDate();
            GNSSDate galileo = new GNSSDate(date, SatelliteSystem.GALILEO, scales);
            return galileo.getWeekNumber() * 604800.0 + galileo.getSecondsInWeek();
        };
        return new Case(call, single("seconds", call));
    }

    static Case tracking() {
        var site = new TopocentricFrame(earth(), SITE, "site");
        Frame gcrf = FramesFactory.getGCRF();
        IntFunction<TrackingCoordinates> look = i -> site.getTrackingCoordinates(POSITION, gcrf, start.shiftedBy(i));
        IntToDoubleFunction call = i -> {
            TrackingCoordinates seen = look.apply(i);
            return seen.getAzimuth() + seen.getElevation() + seen.getRange();
        };
        return new Case(call, Map.of(
            "angles", i -> new double[] {look.apply(i).getAzimuth(), look.apply(i).getElevation()},
            "range", i -> new double[] {look.apply(i).getRange()}));
    }

    static Case troposphere(int spans) {
        IntFunction<EstimatedModel> span = k -> new EstimatedModel(new NiellMappingFunctionModel(), 2.4 + k % 7 / 100.0);
        var model = new TimeSpanEstimatedModel(span.apply(0));
        for (int k = 1; k < spans; k++) {
            model.addTroposphericModelValidAfter(span.apply(k), start.shiftedBy(k * 86400.0 / spans));
        }
        double[] parameters = model.getParameters();
        IntToDoubleFunction call = i -> model
            .pathDelay(new TrackingCoordinates(0, 0.1 + i * 1e-5, 2e7), SITE, parameters, start.shiftedBy(i))
            .getDelay();
        return new Case(call, single("delay", call));
    }

    static IntToDoubleFunction vtecDelay(double ripple) {
        double[][] cnm = new double[13][13];
        double[][] snm = new double[13][13];
        for (int n = 0; n <= 12; n++) {
            Arrays.fill(cnm[n], 0, n + 1, ripple);
            Arrays.fill(snm[n], 0, n + 1, ripple);
        }
        cnm[0][0] = 30;
        var layer = new SsrIm201Data();
        layer.setHeightIonosphericLayer(450e3);
        layer.setSphericalHarmonicsDegree(12);
        layer.setSphericalHarmonicsOrder(12);
        layer.setCnm(cnm);
        layer.setSnm(snm);
        var model = new SsrVtecIonosphericModel(new SsrIm201(201, new SsrIm201Header(), List.of(layer)));
        var site = new TopocentricFrame(earth(), SITE, "site");
        Frame itrf = itrf();
        return i -> {
            var moved = new AbsolutePVCoordinates(itrf, start.shiftedBy(i), POSITION.add(new Vector3D(i, 0, 0)), VELOCITY);
            return model.pathDelay(new SpacecraftState(moved), site, 1575.42e6, new double[0]);
        };
    }

    static Case knocke() {
        var spacecraft = new IsotropicRadiationSingleCoefficient(10, 1.5);
        var model = new KnockeRediffusedForceModel(CelestialBodyFactory.getSun(), spacecraft, RADIUS, Math.toRadians(5));
        var position = new Vector3D(5e6, 3e6, 4.186e6);
        var velocity = new Vector3D(-4000, 6200, 300);
        Frame gcrf = FramesFactory.getGCRF();
        IntToDoubleFunction call =
            i -> model.acceleration(state(position, velocity, start.shiftedBy(i), gcrf, 500), model.getParameters()).getX();
        return new Case(call, Map.of());
    }

    static Case range() {
        var station = new GroundStation(new TopocentricFrame(earth(), SITE, "site"));
        var satellite = new ObservableSatellite(0);
        var delay = new RangeTroposphericDelayModifier(new EstimatedModel(new NiellMappingFunctionModel(), 2.4));
        for (ParameterDriver driver : new Range(station, true, start, 0, 1, 1, satellite).getParametersDrivers()) {
            driver.setReferenceDate(start);
        }
        Frame gcrf = FramesFactory.getGCRF();
        IntFunction<EstimatedMeasurement<Range>> estimate = i -> {
            AbsoluteDate date = start.shiftedBy(i);
            Range measurement = new Range(station, true, date, 2e7, 1, 1, satellite);
            measurement.addModifier(delay);
            return measurement.estimate(0, 0, new SpacecraftState[] {state(POSITION, VELOCITY, date, gcrf, 1000)});
        };
        IntToDoubleFunction call = i -> {
            EstimatedMeasurement<Range> estimated = estimate.apply(i);
            return estimated.getEstimatedValue()[0] + estimated.getStateDerivatives(0)[0][0];
        };
        return new Case(call, Map.of(
            "range", i -> estimate.apply(i).getEstimatedValue(),
            "partials", i -> Arrays.copyOf(estimate.apply(i).getStateDerivatives(0)[0], 3)));
    }
}
