import { inspectFile } from "gnsskit/formats";

export default ({ file }, read) => {
  const { format, counts } = inspectFile(read(file));
  return { format, ...counts };
};
