import { AbsoluteDate, DateComponents, GNSSDate } from "gnsskit/time";

export default ({ system, date, week, secondsInWeek, reference }) => {
  const gnss =
    date === undefined
      ? new GNSSDate(week, secondsInWeek, system, reference && DateComponents.parse(reference))
      : new GNSSDate(AbsoluteDate.parse(date), system);
  return { week: gnss.getWeekNumber(), secondsInWeek: gnss.getSecondsInWeek(), utc: gnss.getDate().format("UTC", 9) };
};
