import java.util.*;
import org.hipparchus.geometry.euclidean.threed.Vector3D;
import org.orekit.bodies.*;
import org.orekit.estimation.measurements.*;
import org.orekit.estimation.measurements.modifiers.*;
import org.orekit.files.ilrs.*;
import org.orekit.files.sinex.*;
import org.orekit.forces.radiation.*;
import org.orekit.frames.*;
import org.orekit.models.earth.displacement.TidalDisplacement;
import org.orekit.models.earth.troposphere.MendesPavlisModel;
import org.orekit.models.earth.weather.*;
import org.orekit.models.earth.weather.water.CIPM2007;
import org.orekit.orbits.CartesianOrbit;
import org.orekit.time.*;
import org.orekit.utils.*;
import org.orekit.utils.units.Unit;

/** Orekit's side of bench/programs/fit-laser.ts. Argument: DATA_FOLDER */
public class FitLaser extends Common {
    /** m, from LAGEOS-2's reflectors to its centre of mass. */
    private static final double OFFSET = 0.251;
    /** m: the loosest integrator tolerance that keeps the result. */
    private static final double TOLERANCE = 1e-5;

    public static void main(String[] args) throws Exception {
        String data = args[0];
        loadData(data);
        var parser = new SinexParser(TimeScalesFactory.getTimeScales());
        Sinex positions = parser.parse(open(data, "slr/slrf2014.snx"));
        Sinex eccentricities = parser.parse(open(data, "slr/eccentricities.snx"));
        CelestialBody sun = CelestialBodyFactory.getSun();
        var date = new AbsoluteDate("2016-02-13T16:00:00", TimeScalesFactory.getUTC());
        var rough = new PVCoordinates(new Vector3D(7526990, -9646310, 1464110), new Vector3D(3033, 1715, -4447));
        var guess = new CartesianOrbit(rough, FramesFactory.getGCRF(), date, MU);
        var sunlight = new SolarRadiationPressure(sun, earth(), new IsotropicRadiationSingleCoefficient(0.2827, 1.134));
        var estimator = estimator(guess, 405.38, gravityField("eigen-6s-20.gfc", 20), sunlight, TOLERANCE, 1e-3);
        var tides = new TidalDisplacement(Constants.EIGEN5C_EARTH_EQUATORIAL_RADIUS,
                                          Constants.JPL_SSD_SUN_EARTH_PLUS_MOON_MASS_RATIO,
                                          Constants.JPL_SSD_EARTH_MOON_MASS_RATIO,
                                          sun, CelestialBodyFactory.getMoon(), IERS, false);
        Map<String, GroundStation> stations = new HashMap<>();
        var satellite = new ObservableSatellite(0);
        for (CRD.CRDDataBlock pass : new CRDParser().parse(open(data, "slr/lageos2_20160214.npt")).getDataBlocks()) {
            GroundStation station = stations.computeIfAbsent(String.valueOf(pass.getHeader().getSystemIdentifier()), id -> {
                var point = locate(positions.getStations().get(id), eccentricities.getStations().get(id), date);
                var frame = new TopocentricFrame(earth(), point, id);
                return new GroundStation(frame, FramesFactory.getEOPHistory(IERS, false), tides);
            });
            for (CRD.RangeMeasurement shot : pass.getRangeData()) {
                AbsoluteDate received = shot.getDate().shiftedBy(shot.getTimeOfFlight());
                double metres = shot.getTimeOfFlight() * Constants.SPEED_OF_LIGHT / 2 + OFFSET;
                var range = new Range(station, true, received, metres, 1, 1, satellite);
                range.addModifier(new RangeTroposphericDelayModifier(troposphere(pass, station, received)));
                range.addModifier(new ShapiroRangeModifier(MU));
                estimator.addMeasurement(range);
            }
        }
        Vector3D position = estimator.estimate()[0].getInitialState().getPosition();
        System.out.println("{\"rms\":" + rms(estimator) + ",\"position\":" + Arrays.toString(position.toArray()) + "}");
    }

    /** The marker moved by its velocity, plus the eccentricity, which is up, north and east. */
    static GeodeticPoint locate(Station station, Station eccentricities, AbsoluteDate date) {
        Vector3D marker = station.getPosition().add(date.durationFrom(station.getEpoch()), station.getVelocity());
        GeodeticPoint axes = earth().transform(marker, itrf(), date);
        Vector3D by = eccentricities.getEccentricities(date);
        var shift = new Vector3D(by.getX(), axes.getZenith(), by.getY(), axes.getNorth(), by.getZ(), axes.getEast());
        return earth().transform(marker.add(shift), itrf(), date);
    }

    static MendesPavlisModel troposphere(CRD.CRDDataBlock pass, GroundStation station, AbsoluteDate date) {
        CRD.MeteorologicalMeasurement measured = pass.getMeteoData().getMeteo(date);
        double pressure = measured.getPressure() * 1e5;
        double temperature = measured.getTemperature();
        double vapor = new CIPM2007().waterVaporPressure(pressure, temperature, measured.getHumidity() / 100);
        double height = station.getBaseFrame().getPoint().getAltitude();
        var weather = new PressureTemperatureHumidity(height, pressure, temperature, vapor, Double.NaN, Double.NaN);
        double wavelength = pass.getConfigurationRecords().getSystemRecord().getWavelength();
        return new MendesPavlisModel(new ConstantPressureTemperatureHumidityProvider(weather), wavelength, Unit.METRE);
    }
}
