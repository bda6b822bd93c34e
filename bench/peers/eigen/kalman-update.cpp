// Times one dense Kalman update, as bench/programs/timer.ts does, and prints JSON.
// Arguments: ROUND_SECONDS STATES MEASUREMENTS. With none, it prints Eigen's version.
#include <Eigen/Dense>
#include <algorithm>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <vector>

using Eigen::MatrixXd;
using Eigen::VectorXd;

static MatrixXd fill(int rows, int columns) {
  static uint32_t seed = 1;
  MatrixXd matrix(rows, columns);
  for (int i = 0; i < rows; i++) {
    for (int j = 0; j < columns; j++) {
      seed = seed * 1664525u + 1013904223u;
      matrix(i, j) = seed / 4294967296.0 - 0.5;
    }
  }
  return matrix;
}

static double cpuSeconds() { return static_cast<double>(std::clock()) / CLOCKS_PER_SEC; }

static void printList(const VectorXd& values) {
  for (int i = 0; i < values.size(); i++) std::printf("%c%.17g", i == 0 ? '[' : ',', values[i]);
  std::printf("]");
}

int main(int argc, char** argv) {
  if (argc < 4) {
    std::printf("%d.%d.%d\n", EIGEN_WORLD_VERSION, EIGEN_MAJOR_VERSION, EIGEN_MINOR_VERSION);
    return 0;
  }
  const double roundSeconds = std::atof(argv[1]);
  const int n = std::atoi(argv[2]), m = std::atoi(argv[3]);
  const MatrixXd root = fill(n, n);
  const MatrixXd P = root * root.transpose() / n + MatrixXd::Identity(n, n);
  const MatrixXd H = fill(m, n), R = MatrixXd::Identity(m, m);
  const VectorXd V = fill(m, 1), x = fill(n, 1);
  VectorXd newX;
  MatrixXd newP;

  std::vector<double> times;
  for (int round = 0; round < 12; round++) {
    const double start = cpuSeconds();
    long calls = 0;
    while (cpuSeconds() - start < roundSeconds) {
      for (int k = 0; k < 10; k++, calls++) {
        const MatrixXd B = H * P;
        const MatrixXd S = B * H.transpose() + R;
        const MatrixXd K = S.ldlt().solve(B).transpose();
        const MatrixXd T = P - K * B;
        newX = x + K * V;
        newP = 0.5 * (T + T.transpose());
      }
    }
    times.push_back((cpuSeconds() - start) / calls);
  }
  std::sort(times.begin(), times.end());

  VectorXd covariance(2 * n);
  covariance << newP.diagonal(), newP.rowwise().sum();
  std::printf("{\"seconds\":%g,\"answers\":{\"state\":", times[0]);
  printList(newX);
  std::printf(",\"covariance\":");
  printList(covariance);
  std::printf("}}\n");
}
