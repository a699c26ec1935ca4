// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {Address} from "@openzeppelin/contracts/utils/Address.sol";
import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";
import {YarLib} from "./YarLib.sol";

/// The fee accounts and the status of every YarTX, on the YAR chain. Amounts are in this chain's coin.
/// It always holds at least `totalDeposits + totalLockedFees + feesBalance`.
contract YarHub {
    enum Status {
        NotExists,
        WaitForPay,
        InProgress,
        Completed,
        Rejected
    }

    struct WrappedYarTX {
        YarLib.YarTX yarTx;
        Status status;
        uint256 lockedFees;
        uint256 usedFees;
        bytes32 initialTxHash;
        bytes32 targetTxHash;
    }

    struct Progress {
        /// The blocks that hold its three events, whose arguments are not indexed.
        uint48 createdAt;
        uint48 executedAt;
        uint48 committedAt;
        bool needsAllowance;
        /// The version of the allowance that it was paid from.
        uint64 allowanceVersion;
    }

    struct Allowance {
        uint256 amount;
        /// Rises whenever the owner sets the amount.
        uint64 version;
    }

    uint256 private constant BASIS_POINTS = 10_000;

    address public immutable relayer;
    /// The relayer's margin, in basis points of its costs.
    uint256 public feesRatio;
    uint256 public totalDeposits;
    uint256 public totalLockedFees;
    /// Fees that the relayer has not withdrawn.
    uint256 public feesBalance;
    /// The margin in all fees ever charged.
    uint256 public earnedFees;

    mapping(address account => uint256) public deposits;
    mapping(bytes32 depositId => bool) public credited;
    mapping(bytes32 id => WrappedYarTX) public wrappedYarTXs;
    mapping(bytes32 id => Progress) public progress;
    mapping(address account => mapping(uint256 chainId => mapping(address spender => Allowance))) private _allowances;

    event CreateTransaction(YarLib.YarTX yarTx, bytes32 yarTxHash);
    event ExecuteTransaction(YarLib.YarTX yarTx, bytes32 yarTxHash);
    event CommitTransaction(
        YarLib.YarTX yarTx, bytes32 yarTxHash, Status status, uint256 usedFees, uint256 feesToReturn
    );
    event Deposit(address account, uint256 amount);
    event Approve(address account, uint256 chainId, address spender, uint256 amount);
    event EarnedFees(uint256 amount);

    modifier onlyRelayer() {
        require(msg.sender == relayer, "only relayer!");
        _;
    }

    constructor(address relayer_, uint256 feesRatio_) {
        relayer = relayer_;
        _setFeesRatio(feesRatio_);
    }

    /// Plain transfers back later deposits.
    receive() external payable {}

    /// The coin that backs the deposit comes with the call, or came before it.
    function deposit(address account, uint256 feeTokenAmount) public payable onlyRelayer {
        _credit(account, feeTokenAmount);
        require(address(this).balance >= totalDeposits + totalLockedFees + feesBalance, "not backed!");
        emit Deposit(account, feeTokenAmount);
    }

    /// Credits the coin that comes with the call, once for each `depositId`.
    function depositOnce(bytes32 depositId, address account) external payable onlyRelayer {
        require(!credited[depositId], "already credited!");
        credited[depositId] = true;
        deposit(account, msg.value);
    }

    function withdraw(uint256 amount) external {
        require(amount <= deposits[msg.sender], "amount!");
        _debit(msg.sender, amount);
        Address.sendValue(payable(msg.sender), amount);
    }

    function approve(address account, uint256 chainId, address spender, uint256 amount) external onlyRelayer {
        Allowance storage granted = _allowances[account][chainId][spender];
        granted.amount = amount;
        granted.version++;
        emit Approve(account, chainId, spender, amount);
    }

    function createTransaction(YarLib.YarTX calldata yarTx, bytes32 initialTxHash) external onlyRelayer {
        _create(yarTx, initialTxHash, yarTx.payer != yarTx.sender);
    }

    /// For a YarTX that its payer approved on the source chain.
    function createApprovedTransaction(YarLib.YarTX calldata yarTx, bytes32 initialTxHash) external onlyRelayer {
        _create(yarTx, initialTxHash, false);
    }

    function executeTransaction(YarLib.YarTX calldata yarTx, uint256 feeTokensToLock) external onlyRelayer {
        bytes32 id = getYarTxHash(yarTx);
        WrappedYarTX storage wrapped = wrappedYarTXs[id];
        require(wrapped.status == Status.WaitForPay, "only WaitForPay!");
        require(feeTokensToLock <= deposits[yarTx.payer], "feeTokensToLock!");
        if (progress[id].needsAllowance) {
            Allowance storage granted = _allowanceFor(yarTx);
            require(feeTokensToLock <= granted.amount, "deposit allowance!");
            granted.amount -= feeTokensToLock;
            progress[id].allowanceVersion = granted.version;
        }
        _debit(yarTx.payer, feeTokensToLock);
        totalLockedFees += feeTokensToLock;
        wrapped.lockedFees = feeTokensToLock;
        wrapped.status = Status.InProgress;
        progress[id].executedAt = uint48(block.number);
        emit ExecuteTransaction(yarTx, id);
    }

    function completeTransaction(YarLib.YarTX calldata yarTx, bytes32 targetTxHash, uint256 usedFees)
        external
        onlyRelayer
    {
        _commit(yarTx, Status.Completed, targetTxHash, usedFees);
    }

    function rejectTransaction(YarLib.YarTX calldata yarTx, bytes32 targetTxHash, uint256 usedFees)
        external
        onlyRelayer
    {
        _commit(yarTx, Status.Rejected, targetTxHash, usedFees);
    }

    function withdrawFees(uint256 amount) external onlyRelayer {
        require(amount <= feesBalance, "amount!");
        feesBalance -= amount;
        Address.sendValue(payable(relayer), amount);
    }

    function setFeesRatio(uint256 ratio) external onlyRelayer {
        _setFeesRatio(ratio);
    }

    function allowance(address account, uint256 chainId, address spender) external view returns (uint256) {
        return _allowances[account][chainId][spender].amount;
    }

    function getYarTxHash(YarLib.YarTX calldata yarTx) public pure returns (bytes32) {
        return YarLib.id(yarTx);
    }

    function _create(YarLib.YarTX calldata yarTx, bytes32 initialTxHash, bool needsAllowance) private {
        bytes32 id = getYarTxHash(yarTx);
        WrappedYarTX storage wrapped = wrappedYarTXs[id];
        require(wrapped.status == Status.NotExists, "already exists!");
        wrapped.yarTx = yarTx;
        wrapped.status = Status.WaitForPay;
        wrapped.initialTxHash = initialTxHash;
        progress[id].createdAt = uint48(block.number);
        progress[id].needsAllowance = needsAllowance;
        emit CreateTransaction(yarTx, id);
    }

    function _commit(YarLib.YarTX calldata yarTx, Status status, bytes32 targetTxHash, uint256 usedFees) private {
        bytes32 id = getYarTxHash(yarTx);
        WrappedYarTX storage wrapped = wrappedYarTXs[id];
        require(wrapped.status == Status.InProgress, "only on progress can updated!");
        // Fees beyond the lock would be paid out of other users' deposits.
        usedFees = Math.min(usedFees, wrapped.lockedFees);
        uint256 feesToReturn = wrapped.lockedFees - usedFees;
        wrapped.status = status;
        wrapped.usedFees = usedFees;
        wrapped.targetTxHash = targetTxHash;
        progress[id].committedAt = uint48(block.number);

        totalLockedFees -= wrapped.lockedFees;
        _credit(yarTx.payer, feesToReturn);
        if (progress[id].needsAllowance) {
            Allowance storage granted = _allowanceFor(yarTx);
            // An allowance that was set since, perhaps to zero, stays as its owner left it.
            if (granted.version == progress[id].allowanceVersion) granted.amount += feesToReturn;
        }
        _collect(usedFees);
        emit CommitTransaction(yarTx, id, status, usedFees, feesToReturn);
    }

    function _collect(uint256 fees) private {
        uint256 margin = (fees * feesRatio) / (BASIS_POINTS + feesRatio);
        feesBalance += fees;
        earnedFees += margin;
        emit EarnedFees(margin);
    }

    function _credit(address account, uint256 amount) private {
        deposits[account] += amount;
        totalDeposits += amount;
    }

    function _debit(address account, uint256 amount) private {
        deposits[account] -= amount;
        totalDeposits -= amount;
    }

    function _setFeesRatio(uint256 ratio) private {
        require(ratio <= BASIS_POINTS, "feesRatio!");
        feesRatio = ratio;
    }

    function _allowanceFor(YarLib.YarTX calldata yarTx) private view returns (Allowance storage) {
        return _allowances[yarTx.payer][yarTx.initialChainId][yarTx.sender];
    }
}
