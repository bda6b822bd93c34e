import { DeepHash } from "gnsskit/baseline";

export default ({ a, b, options }) => ({ equal: new DeepHash(a, options).equals(new DeepHash(b, options)) });
