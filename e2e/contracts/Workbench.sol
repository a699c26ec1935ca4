// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

/// @notice A bit of everything that a node must get right.
contract Workbench {
    uint256 public count;
    mapping(uint256 key => uint256 value) public cells;

    event Bumped(address indexed by, uint256 indexed count, uint256 amount);

    error TooMuch(uint256 asked, uint256 most);

    receive() external payable {}

    function bump(uint256 amount) external payable returns (uint256) {
        if (amount > 100) revert TooMuch(amount, 100);
        count += amount;
        emit Bumped(msg.sender, count, amount);
        return count;
    }

    function fill(uint256 size, uint256 value) external {
        for (uint256 key; key < size; ++key) {
            cells[key] = value;
        }
    }

    function nest(uint256 depth, uint256 size) external {
        if (depth == 0) this.fill(size, count + 1);
        else this.nest(depth - 1, size);
    }

    function swallow(uint256 size) external {
        // solhint-disable-next-line no-empty-blocks
        try this.fill(size, 7) {} catch {}
    }

    /// @dev Makes one call of each kind, and one that fails.
    function tour() external returns (address created) {
        this.bump(1);
        this.count();
        // solhint-disable-next-line avoid-low-level-calls
        (bool success,) = address(this).delegatecall(abi.encodeCall(this.bump, (2)));
        // solhint-disable-next-line no-empty-blocks
        try this.refuse() {} catch {}
        // Init code that returns one STOP, and init code that sends its coin to its creator.
        bytes32 initCode = hex"60015ff333ff";
        // solhint-disable-next-line no-inline-assembly
        assembly ("memory-safe") {
            mstore(0, initCode)
            created := create2(0, 0, 4, success)
            pop(create(0, 4, 2))
        }
    }

    function print(bytes calldata call, bool thenRevert) external view {
        (bool success,) = address(0x000000000000000000636F6e736F6c652e6c6f67).staticcall(call);
        require(success && !thenRevert, "Printed");
    }

    function spin(uint256 rounds) external pure returns (bytes32 digest) {
        for (uint256 round; round < rounds; ++round) {
            // solhint-disable-next-line no-inline-assembly
            assembly ("memory-safe") {
                mstore(0, digest)
                digest := keccak256(0, 32)
            }
        }
    }

    function context() external view returns (uint256 number, uint256 time, uint256 baseFee, bytes32 parent) {
        // solhint-disable-next-line not-rely-on-time
        return (block.number, block.timestamp, block.basefee, blockhash(block.number - 1));
    }

    function refuse() external pure {
        revert("Refused");
    }
}
